// Index paths in an order that the planner does not know an index to have.
#pragma once

#include "pg/util/expressions.h"

namespace uuidx::pg {

/// An index under other labels. It finds rows as the original does, but gives another order.
struct RelabelledIndex {
  IndexOptInfo info;
  IndexOptInfo* original;

  /// If not NIL, the pathkeys of its ordered scans, in place of those that the labels give.
  List* forward_order;
  List* backward_order;

  /// The column now sorts by this btree family and type. `expression` takes its place unless null.
  void relabel(int column, Oid family, Oid type, Expr* expression = nullptr);
};

/// With the original's labels at first.
RelabelledIndex* copy_index(IndexOptInfo* index);

/// Plans the table's index scans once more, with these RelabelledIndexes in place of its own. An
/// ordered scan is taken to do the share `before_first_row` of its work before it gives a row.
void add_paths_of(PlannerInfo* root, RelOptInfo* rel, List* relabelled,
                  double before_first_row = 0);

}  // namespace uuidx::pg
