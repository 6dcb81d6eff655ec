// The planner tells orders apart by operator family, so it would sort a uuidx index's rows again
// to get them in uuid's order. Here it plans each such index a second time, under uuid's labels.
#include "pg/planner/beside_uuid/index_order.h"

#include "pg/planner/expressions.h"

extern "C" {
#include <access/amapi.h>
#include <access/transam.h>
#include <optimizer/paths.h>
#include <parser/parse_coerce.h>
}

namespace uuidx::pg {
namespace {

set_rel_pathlist_hook_type next_hook = nullptr;

struct RelabelledIndex {
  IndexOptInfo info;
  IndexOptInfo* original;
};

// Costing wants the true labels, to find the column's statistics; and so does the finished path.
void estimate_as_original(PlannerInfo* root, IndexPath* path, double loops, Cost* startup,
                          Cost* total, Selectivity* selectivity, double* correlation,
                          double* pages) {
  path->indexinfo = reinterpret_cast<RelabelledIndex*>(path->indexinfo)->original;
  const auto estimate = reinterpret_cast<amcostestimate_function>(path->indexinfo->amcostestimate);
  estimate(root, path, loops, startup, total, selectivity, correlation, pages);
}

// A btree family guarantees one order across its types and the binary casts between them.
bool sorts_as_uuid(const IndexOptInfo& index, int column) {
  return index.opcintype[column] >= FirstNormalObjectId &&
         get_op_opfamily_strategy(default_operator(UUIDOID, UUIDOID, BTLessStrategyNumber),
                                  index.sortopfamily[column]) == BTLessStrategyNumber &&
         IsBinaryCoercible(index.opcintype[column], UUIDOID);
}

bool query_uses_as_uuid(PlannerInfo* root, const IndexOptInfo& index, int column, List* families) {
  Expr* expression = list_nth_node(TargetEntry, index.indextlist, column)->expr;
  return get_eclass_for_sort_expr(root, expression,
#if PG_VERSION_NUM < 160000
                                  nullptr,
#endif
                                  families, UUIDOID, InvalidOid, 0, index.rel->relids,
                                  false) != nullptr;
}

Oid* copy_labels(const Oid* labels, int count) {
  const std::size_t size = static_cast<std::size_t>(count) * sizeof(Oid);
  return static_cast<Oid*>(std::memcpy(palloc(size), labels, size));
}

// Null if the query has no use for one.
IndexOptInfo* relabel_index(PlannerInfo* root, IndexOptInfo* index) {
  RelabelledIndex* copy = nullptr;
  for (int column = 0; index->sortopfamily != nullptr && column < index->nkeycolumns; ++column) {
    if (!sorts_as_uuid(*index, column)) continue;
    List* families =
        get_mergejoin_opfamilies(default_operator(UUIDOID, UUIDOID, BTEqualStrategyNumber));
    if (!query_uses_as_uuid(root, *index, column, families)) continue;

    if (copy == nullptr) {
      copy = static_cast<RelabelledIndex*>(palloc(sizeof(RelabelledIndex)));
      *copy = {*index, index};
      copy->info.opcintype = copy_labels(index->opcintype, index->nkeycolumns);
      copy->info.sortopfamily = copy_labels(index->sortopfamily, index->nkeycolumns);
      copy->info.amcostestimate =
          reinterpret_cast<decltype(index->amcostestimate)>(estimate_as_original);
    }
    copy->info.opcintype[column] = UUIDOID;
    copy->info.sortopfamily[column] =
        linitial_oid(families);  // the built-in one has the lowest OID
  }
  return copy != nullptr ? &copy->info : nullptr;
}

void add_paths_in_uuid_order(PlannerInfo* root, RelOptInfo* rel, Index number,
                             RangeTblEntry* table) {
  if (table->rtekind == RTE_RELATION && !table->inh && table->tablesample == nullptr &&
      !IS_DUMMY_REL(rel) && has_useful_pathkeys(root, rel)) {
    List* const indexes = rel->indexlist;
    List* relabelled = NIL;
    ListCell* cell = nullptr;
    foreach (cell, indexes) {
      if (IndexOptInfo* copy = relabel_index(root, lfirst_node(IndexOptInfo, cell))) {
        relabelled = lappend(relabelled, copy);
      }
    }
    if (relabelled != NIL) {
      rel->indexlist = relabelled;
      create_index_paths(root, rel);
      rel->indexlist = indexes;
    }
  }
  if (next_hook != nullptr) next_hook(root, rel, number, table);
}

}  // namespace

void install_index_order_hook() {
  next_hook = set_rel_pathlist_hook;
  set_rel_pathlist_hook = add_paths_in_uuid_order;
}

}  // namespace uuidx::pg
