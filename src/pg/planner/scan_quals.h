// Phase 3, for a table that is scanned: after pruning, and before its rows are estimated.
//
//   quals of the scan:  T >= $1      ->  each index's quals gain  id >= uuidx_time_bound($1, …)
//   quals of a join:    T = b.at     ->  the table's joininfo gains  id >= … AND id < …
//
// By now the planner has decided where each qual may be tested. A key qual goes where its time qual
// is, at the same security level, so it is right wherever that one is. Each partition answers for
// itself, by its own constraints and its own generated columns.
#pragma once

#include "pg/planner/rel_state.h"

namespace uuidx::pg {

/// Does nothing for a parent, or a second time. Returns whether it did anything.
bool add_scan_quals(RelState& state);

/// The RestrictInfos of key quals. They cost a filter nothing, as none is tested beside its time
/// qual.
List* make_key_rinfos(PlannerInfo* root, const KeyQuals& derived, Index security_level);

}  // namespace uuidx::pg
