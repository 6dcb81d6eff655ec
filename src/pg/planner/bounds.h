// The comparisons that are ANDed on one column, gathered into a range.
#pragma once

#include "pg/planner/histogram.h"

namespace uuidx::pg {

struct Bound {
  int strategy;  // as if the column stood on the left
  Node* value;
};

/// The bound that this call of an operator of the btree `family` puts on the column, if any.
std::optional<Bound> as_bound(Oid op, List* arguments, const VariableStatData& column, Oid family);

struct Bounds {
  Range range;
  bool unknown_lower = false;  // its value comes only at run time
  bool unknown_upper = false;
  bool has_null = false;

  void add(PlannerInfo* root, const Bound& bound);

  /// The share of the rows within them. `op` is one of their operators. Where values or statistics
  /// are missing, PostgreSQL's defaults serve.
  Shares estimate(PlannerInfo* root, VariableStatData& column, Oid op,
                  int version = kNoVersion) const;
};

}  // namespace uuidx::pg
