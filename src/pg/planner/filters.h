// A condition on a key's time and its range are one fact: it is estimated once, and where one of
// the two is enough, tested once.
#pragma once

#include "pg/planner/evidence.h"

namespace uuidx::pg {

/// Before the table's rows are estimated, and any path is made.
void prepare_scans(const QueryTable& table, RelOptInfo* rel);

/// After its paths are made, for which both forms had to be there.
void drop_needless_filters(const QueryTable& table, RelOptInfo* rel);

/// A new list of these RestrictInfos, without those that call uuidx_planner_mark.
List* without_marks(List* conditions);

}  // namespace uuidx::pg
