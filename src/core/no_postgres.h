// Included by every core source file: an ereport in the core would skip its destructors.
#pragma once

#ifdef POSTGRES_H
#error "src/core must not include PostgreSQL's headers"
#endif
