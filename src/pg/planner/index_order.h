#pragma once

#include "pg/util/expressions.h"

namespace uuidx::pg {

/// Lets an index on a uuidx column supply uuid's order too, as a merge join with a uuid needs.
void add_paths_in_uuid_order(PlannerInfo* root, RelOptInfo* rel);

/// Whether this type has uuid's order under this btree family.
bool sorts_as_uuid(Oid family, Oid type);

}  // namespace uuidx::pg
