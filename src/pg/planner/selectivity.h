// Phase 4: estimates. No other file writes a RestrictInfo's norm_selec.
//
//   WHERE T >= $1 AND T < $2     PostgreSQL knows nothing of T, and guesses 0.5% of the rows
//     ->  the share of the key's histogram between the two bounds
//
// A time qual and its key quals are one fact, and each of the two sets gets the whole estimate. The
// table's rows come from the time quals, since the key quals are only in its indexes' lists. An
// index path's come from whichever set it uses, so an index on the time competes fairly.
#pragma once

#include "pg/planner/rel_state.h"

namespace uuidx::pg {

/// Before any key qual is among the table's own.
void estimate_quals(const RelState& state);

/// Of the keys within these quals' bounds, the share that has another version than the time's.
Selectivity share_of_other_versions(PlannerInfo* root, const KeyTime& time, const List* quals);

/// For a qual that only repeats others.
void count_as_true(RestrictInfo* rinfo);

}  // namespace uuidx::pg
