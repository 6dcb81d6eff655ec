// The key below which a table will get no more rows.
#pragma once

#include "pg/glue.h"

namespace uuidx::pg {

/// Holds for the snapshots that are taken after the call. `grace` is an interval.
Uuid horizon_of(Oid table, Datum grace);

}  // namespace uuidx::pg
