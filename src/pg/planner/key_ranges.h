#pragma once

#include "pg/util/expressions.h"

namespace uuidx::pg {

/// Estimates the ranges of `key` among a table's conditions, those under OR too, and leaves the
/// results where the planner keeps its own. That also serves uuid, whose estimator we cannot set.
///
/// Returns the share of the range's rows that have `version`, which may be kNoVersion for any.
Selectivity estimate_key_ranges(PlannerInfo* root, List* conditions, Var* key, int version);

}  // namespace uuidx::pg
