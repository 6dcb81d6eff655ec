// Phase 6: once a table's paths are made, each row is tested only once.
//
//   while paths are made:  uuidv7_timestamp(id) >= $1 AND id >= uuidx_time_bound($1, 7, false)
//   after, if exact:       id >= uuidx_time_bound($1, 7, false)
//   after, otherwise:      uuidv7_timestamp(id) >= $1, and the key qual only as an Index Cond
//
// Only two things are ever removed. One is a qual that we added, which the time qual implies. The
// other is a time qual that its exact key qual replaces, at the same security level.
#pragma once

#include "pg/planner/rel_state.h"

namespace uuidx::pg {

/// A new list of these RestrictInfos, without those that we added.
List* without_own(const List* rinfos);

/// What a scan with these quals has to test.
List* final_quals(const RelState& state, const List* rinfos);

void drop_redundant_quals(const RelState& state);

}  // namespace uuidx::pg
