// Phase 3, for what cannot wait until a table is scanned: partitions are pruned before that.
//
//   FROM events WHERE T >= $1          events is partitioned by id
//     ->  quals of events:  uuidx_planner_mark(id) AND id >= uuidx_time_bound($1, …) AND T >= $1
//
// The query's tree is only read. A key qual is added to a parent's quals if its time qual restricts
// every row that the query takes from that table. It serves pruning alone: each child drops it.
//
// PostgreSQL has no hook for two later moments that we need, but it calls a function's support at
// both. So a call of uuidx_planner_mark, which is always true, joins a relation's quals:
// - The scan marker takes a key. It is the first qual to be estimated, once the quals are complete
//   and before any path is made. It then has the key quals added (scan_quals.h), and leaves.
// - The union marker takes a qual of a UNION ALL. It is simplified for each part, and becomes what
//   that part needs, or true.
#pragma once

#include "pg/planner/rel_state.h"

namespace uuidx::pg {

/// Gives the table a state and a marker, if the query compares the time of one of its keys.
void mark_table(PlannerInfo* root, RelOptInfo* rel, RangeTblEntry* rte, bool is_parent);

/// Once a parent's paths are made: drops its marker, and lets nested loops prune its partitions.
void finish_parent(const RelState& state);

}  // namespace uuidx::pg
