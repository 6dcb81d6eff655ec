// The extension's members in this database, and the functions among them that the planner needs.
#pragma once

#include "pg/util/expressions.h"

namespace uuidx::pg {

/// InvalidOid in a database without the extension.
Oid our_extension();

/// Whether the object is a member of this extension.
bool is_ours(Oid catalog, Oid object);

enum class Own : std::uint8_t {
  v7_timestamp,
  v6_timestamp,
  ulid_timestamp,
  timestamp,
  timestamp_micros,
  extract_timestamp,
  has_version,
  version,
  extract_version,
  bound_of_timestamptz,
  bound_of_timestamp,
  bound_of_date,
  key_bound,
  scan_marker,
  union_marker,
  time_support,
  check_version,
};

/// InvalidOid if this database lacks it: one without the extension, or with an earlier version.
/// It is sought among the extension's members, never through the search_path. One that has been
/// replaced counts as lacking.
Oid own_function(Own function);

/// No plan must fail for a function that its query did not name.
bool may_execute(PlannerInfo* root, Oid function);

/// Null if it is lacking, or if the user may not execute it.
Node* make_own_call(PlannerInfo* root, Own function, List* arguments);

/// InvalidOid in a database without the extension.
Oid uuidx_type();

inline bool is_call_of(const Node* node, Own function) {
  return IsA(node, FuncExpr) &&
         reinterpret_cast<const FuncExpr*>(node)->funcid == own_function(function);
}

}  // namespace uuidx::pg
