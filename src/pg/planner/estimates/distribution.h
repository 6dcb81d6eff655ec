// How many of a uuidx column's rows lie in a range.
#pragma once

#include "pg/planner/expressions.h"

extern "C" {
#include <utils/selfuncs.h>
}

namespace uuidx::pg {

struct Limit {
  Uuid value;
  bool inclusive;
};

struct Range {
  std::optional<Limit> lower;
  std::optional<Limit> upper;
};

/// The share of the rows in `range`. The column must have statistics that the user may read.
Selectivity share_in_range(PlannerInfo* root, VariableStatData& column, const Range& range);

}  // namespace uuidx::pg
