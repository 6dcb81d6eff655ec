// The range of a key that a condition on its time implies.
//
// The range is true wherever the condition is, so a scan may test it as well, and pass over the
// rows that fail it. That holds under AND and OR. It does not under NOT, which is left alone;
// PostgreSQL has by then turned NOT (a < b) into a >= b.
#pragma once

#include "pg/planner/match.h"

namespace uuidx::pg {

struct ImpliedRange {
  /// Conditions on the key, to be ANDed; NIL if the condition implies none.
  List* clauses = NIL;

  /// The time that the condition compares, and so requires. Of an OR, that of one part.
  std::optional<KeyTime> time;
  bool requires_time = false;

  /// Whether no row of the table is in the range and fails the condition.
  bool exact = false;
};

ImpliedRange implied_range(const QueryTable& table, Node* condition);

}  // namespace uuidx::pg
