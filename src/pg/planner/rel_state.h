// The planner's only state: what was derived for each relation of the queries that are being
// planned. A RelOptInfo has no field for an extension's use.
#pragma once

#include "pg/planner/derive.h"

extern "C" {
#include <foreign/fdwapi.h>
}

namespace uuidx::pg {

/// A qual of a scan or of a join, and what it implies. Later phases know both by these pointers.
struct Implied {
  RestrictInfo* time_qual;
  KeyQuals derived;
  List* key_quals;  // a RestrictInfo for each of derived.quals, at the time qual's security level
  bool is_usable;   // an index or a foreign server can use them; otherwise they only estimate
  double range_count = 1;
  List* replacement = NIL;  // the RestrictInfos that can take the time qual's place, if any
};

/// Only a table has one that the query, or its parent in the query, compares by a key's time.
struct RelState {
  Table table;
  Var* key = nullptr;  // one of those keys, for the marker
  bool is_derived = false;
  List* of_scan = NIL;  // of Implied
  List* of_joins = NIL;
  List* of_ranges = NIL;                              // of those from derive_ranges
  GetForeignRelSize_function size_foreign = nullptr;  // that of a foreign table's wrapper
};

/// It lives as long as the planner's memory does.
RelState& make_state(const Table& table);

/// Null if the relation has none. After it has removed a join, the planner may build its relations
/// anew, with the same numbers. The state of an earlier one is never returned.
RelState* find_state(const PlannerInfo* root, const RelOptInfo* rel);

}  // namespace uuidx::pg
