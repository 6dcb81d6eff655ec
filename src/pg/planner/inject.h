#pragma once

#include "pg/planner/evidence.h"

namespace uuidx::pg {

/// Puts the implied range beside each condition on the time of one of this table's keys. It must
/// come before the conditions are distributed, or for a child before they are inherited.
void add_implied_ranges(const QueryTable& table, RelOptInfo* rel);

}  // namespace uuidx::pg
