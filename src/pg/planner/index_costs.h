// Phase 4, for a btree path whose bounds come at run time, and may come anew for each outer row.
//
//   JOIN orders ON customer = b.customer AND date_trunc('month', T) = b.month
//
// PostgreSQL takes two bounds from another table for a ninth of the index. Here they cost what a
// month holds, and what it takes to work them out.
#pragma once

#include "pg/util/expressions.h"

namespace uuidx::pg {

void cost_run_time_bounds(IndexOptInfo* index);

}  // namespace uuidx::pg
