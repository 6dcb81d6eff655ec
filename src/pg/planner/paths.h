// Phase 5: paths that PostgreSQL would not make from the key quals alone.
#pragma once

#include "pg/planner/rel_state.h"

namespace uuidx::pg {

/// Where the query wants its rows in the order of a key's time, lets the key's indexes supply it.
void add_paths_in_time_order(const Table& table);

/// Where a path merges partitions by the time of their key, adds one that reads them in turn. With
/// a LIMIT, that leaves most of them untouched. Returns whether there was such a path.
bool append_partitions_in_time_order(PlannerInfo* root, RelOptInfo* rel);

/// Lets an index on a uuidx column supply uuid's order too, as a merge join with a uuid needs.
void add_paths_in_uuid_order(PlannerInfo* root, RelOptInfo* rel);

/// For each list and long OR, lets a btree index on the key read its ranges in one scan.
void add_range_paths(const RelState& state);

}  // namespace uuidx::pg
