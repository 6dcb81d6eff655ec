// Functions of the extension that a superuser has replaced.
#pragma once

#include "pg/check/finding.h"

namespace uuidx::pg {

/// It goes by the language and the library. So it misses a new body for one of the few functions
/// that we wrote in SQL or PL/pgSQL, and one of our C functions put in the place of another.
std::optional<Problem> replaced_member_problem(Oid function);

}  // namespace uuidx::pg
