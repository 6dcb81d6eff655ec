// How many of a uuid or uuidx column's rows lie in a range.
#pragma once

#include "pg/util/expressions.h"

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

/// Shares of all the table's rows.
struct Shares {
  Selectivity all = 0;         // those in a range
  Selectivity of_version = 0;  // those in it that have a certain version
};

/// 1 for a column without statistics.
Selectivity share_not_null(const VariableStatData& column);

/// `version` is 6 or 7 for a column that may hold others too, and otherwise kNoVersion. The column
/// must have statistics that the user may read.
Shares share_in_range(PlannerInfo* root, VariableStatData& column, const Range& range, int version);

}  // namespace uuidx::pg
