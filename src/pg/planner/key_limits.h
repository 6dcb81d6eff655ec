// From a comparison of a key's time to comparisons of the key.
#pragma once

#include "pg/planner/match.h"

namespace uuidx::pg {

struct KeyLimits {
  /// Comparisons of the key that all hold where the time's does. NIL if none can be had.
  List* clauses = NIL;

  /// Whether, among keys of the layout's version, the converse is true as well.
  bool exact = false;
};

/// For `time strategy value`. Where `value` is an array, a range or a multirange, the limits hold
/// for every time in it.
KeyLimits limit_key(const QueryTable& table, const KeyTime& time, int strategy, Node* value);

/// For `(time, key) strategy (value, last_key)`, which pages through rows that share a time.
KeyLimits limit_key_by_row(const QueryTable& table, const KeyTime& time, int strategy, Node* value,
                           Node* last_key);

/// Whether these are the lower and the upper limit that one equality with a value not yet known
/// gave.
bool are_limits_of_equality(Node* lower, Node* upper);

}  // namespace uuidx::pg
