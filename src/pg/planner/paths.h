#pragma once

#include "pg/planner/evidence.h"

namespace uuidx::pg {

/// Where the query wants its rows in the order of a key's time, lets the key's indexes supply it.
void add_paths_in_time_order(const QueryTable& table, RelOptInfo* rel);

/// Where a path merges partitions by the time of their key, adds one that reads them in turn. With
/// a LIMIT, that leaves most of them untouched.
void append_partitions_in_time_order(PlannerInfo* root, RelOptInfo* rel);

}  // namespace uuidx::pg
