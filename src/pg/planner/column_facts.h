// What the catalog proves about the columns of a table that a query reads.
#pragma once

#include "pg/versions/versions_allowed.h"

namespace uuidx::pg {

/// One entry of a query's range table.
struct QueryTable {
  PlannerInfo* root;
  int number;
  const RangeTblEntry* entry;
};

struct Evidence {
  /// The versions that the table's constraints allow. No row has another.
  VersionSet proven;

  /// Those that the column's type allows too. PostgreSQL can miss a type modifier, and a domain's
  /// constraint that is added during a write, so a stray row can have another.
  VersionSet declared;
};

/// For all rows that the query reads from the table, children included. A plan that asks is made
/// again when the answer changes.
Evidence evidence_for(const QueryTable& table, const Var& key);

/// Cheap enough to ask of each time column in each query's conditions.
bool is_generated(Oid table, AttrNumber column);

/// The expression of a stored generated column, over the same table; otherwise null. Children may
/// have another.
Node* generation_of(const QueryTable& table, const Var& column);

/// Whether all the children that the query reads generate this column as the table does.
bool children_generate_alike(const QueryTable& table, AttrNumber column);

}  // namespace uuidx::pg
