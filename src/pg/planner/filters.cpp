#include "pg/planner/filters.h"

#include "pg/planner/derive.h"
#include "pg/planner/key_limits.h"
#include "pg/planner/key_ranges.h"
#include "pg/util/own_functions.h"

extern "C" {
#include <catalog/pg_am.h>
#include <lib/ilist.h>
#include <optimizer/restrictinfo.h>
#include <utils/index_selfuncs.h>
}

namespace uuidx::pg {
namespace {

// A condition, and its whole range in the same list. Pairs are found from the conditions as they
// are now, however the planner has copied, moved or derived them since the range was added.
struct Pair {
  RestrictInfo* condition;
  List* limits;  // of RestrictInfo
  KeyTime time;
  bool exact;
};

RestrictInfo* find_limit(List* conditions, Node* clause, const RestrictInfo& implying) {
  for (RestrictInfo* other : Elements<RestrictInfo>(conditions)) {
    if (other != &implying && other->security_level == implying.security_level &&
        equal(other->clause, clause))
      return other;
  }
  return nullptr;
}

List* find_pairs(const QueryTable& table, List* conditions) {
  List* pairs = NIL;
  if (list_length(conditions) < 2) return pairs;
  for (RestrictInfo* condition : Elements<RestrictInfo>(conditions)) {
    const ImpliedRange range = implied_range(table, as_node(condition->clause));
    if (!range.time) continue;
    List* limits = NIL;
    for (Node* clause : Elements<Node>(range.clauses)) {
      limits = lappend(limits, find_limit(conditions, clause, *condition));
    }
    if (list_member_ptr(limits, nullptr)) continue;
    append(pairs, Pair{condition, limits, *range.time, range.exact});
  }
  return pairs;
}

// A table's pairs, from the preparing of its scans until its paths are made, or the plan's memory
// goes. A RelOptInfo has no field for an extension's use.
struct Waiting {
  dlist_node link;
  const RelOptInfo* rel;
  List* pairs;
  MemoryContextCallback on_reset;

  void leave() {
    if (rel != nullptr) dlist_delete(&link);
    rel = nullptr;
  }
};

dlist_head waiting{};

void keep_until_paths(RelOptInfo* rel, List* pairs) {
  auto* entry = static_cast<Waiting*>(palloc0(sizeof(Waiting)));
  entry->rel = rel;
  entry->pairs = pairs;
  entry->on_reset.func = [](void* own) { static_cast<Waiting*>(own)->leave(); };
  entry->on_reset.arg = entry;
  MemoryContextRegisterResetCallback(CurrentMemoryContext, &entry->on_reset);
  dlist_push_tail(&waiting, &entry->link);
}

Waiting* take_waiting(const RelOptInfo* rel) {
  if (dlist_is_empty(&waiting)) return nullptr;
  for (dlist_node* link = waiting.head.next; link != &waiting.head; link = link->next) {
    auto* entry = reinterpret_cast<Waiting*>(link);
    if (entry->rel != rel) continue;
    entry->leave();
    return entry;
  }
  return nullptr;
}

// A list of ranges, or a bound that is worked out for each row, costs more than the condition.
bool is_costly(const RestrictInfo& limit) {
  return !is_opclause(limit.clause) ||
         is_call_of(strip_relabels(get_rightop(limit.clause)), Own::key_bound);
}

// An exact range is neither, so no condition goes together with its range.
List* without_needless(List* conditions, List* pairs) {
  if (pairs != NIL) conditions = list_copy(conditions);
  for (const Pair* pair : Elements<Pair>(pairs)) {
    if (!list_member_ptr(conditions, pair->condition) ||
        list_difference_ptr(pair->limits, conditions) != NIL)
      continue;
    if (pair->exact) conditions = list_delete_ptr(conditions, pair->condition);
    for (RestrictInfo* limit : Elements<RestrictInfo>(pair->limits)) {
      if (is_costly(*limit)) conditions = list_delete_ptr(conditions, limit);
    }
  }
  return conditions;
}

bool may_search_by_time(const IndexOptInfo& index, const KeyTime& time) {
  const std::span columns(index.indexkeys, static_cast<std::size_t>(index.nkeycolumns));
  return std::any_of(columns.begin(), columns.end(),
                     [&time](int column) { return column == 0 || column == time.stored_in; });
}

// An index on the time itself needs the condition's own estimate, to compete. Any other index
// needs no exact condition at all, and so may answer without the table.
List* conditions_for(const IndexOptInfo& index, List* pairs) {
  List* conditions = without_marks(index.indrestrictinfo);
  for (Pair* pair : Elements<Pair>(pairs)) {
    if (!may_search_by_time(index, pair->time)) {
      if (pair->exact) conditions = without_needless(conditions, list_of(pair));
      continue;
    }
    for (int i = 0; i < list_length(conditions); ++i) {
      if (list_nth(conditions, i) != pair->condition) continue;
      RestrictInfo* unestimated = makeNode(RestrictInfo);
      *unestimated = *pair->condition;
      unestimated->norm_selec = -1;
      lfirst(list_nth_cell(conditions, i)) = unestimated;
    }
  }
  return conditions;
}

bool are_one_equality(const RestrictInfo* lower, const RestrictInfo* upper) {
  return are_limits_of_equality(as_node(lower->clause), as_node(upper->clause));
}

// To PostgreSQL, two bounds from another table leave a ninth of the index. Those of an equality
// are costed as an equality.
void estimate_with_equalities(PlannerInfo* root, IndexPath* path, double loops, Cost* startup,
                              Cost* total, Selectivity* selectivity, double* correlation,
                              double* pages) {
  IndexPath costed = *path;
  costed.indexclauses = NIL;
  for (IndexClause* clause : Elements<IndexClause>(path->indexclauses)) {
    auto* previous =
        costed.indexclauses != NIL ? llast_node(IndexClause, costed.indexclauses) : nullptr;
    if (previous == nullptr || !are_one_equality(previous->rinfo, clause->rinfo)) {
      costed.indexclauses = lappend(costed.indexclauses, clause);
      continue;
    }
    Node* key = get_leftop(clause->rinfo->clause);
    const Oid equality = default_operator(exprType(key), exprType(key), BTEqualStrategyNumber);
    IndexClause* merged = makeNode(IndexClause);
    *merged = *clause;
    merged->rinfo = make_simple_restrictinfo(
        root,
        reinterpret_cast<Expr*>(make_operation(equality, key, get_rightop(clause->rinfo->clause))));
    merged->indexquals = list_of(merged->rinfo);
    llast(costed.indexclauses) = merged;
  }
  btcostestimate(root, &costed, loops, startup, total, selectivity, correlation, pages);
}

void count_as_true(RestrictInfo* condition) { condition->norm_selec = condition->outer_selec = 1; }

// A join's size comes from the conditions on the time, as with an indexed column.
void prepare_joins(const QueryTable& table, RelOptInfo* rel) {
  for (const Pair* pair : Elements<Pair>(find_pairs(table, rel->joininfo))) {
    for (RestrictInfo* limit : Elements<RestrictInfo>(pair->limits)) count_as_true(limit);
  }

  // An equality has gone into an equivalence class by now, and left its limits.
  RestrictInfo* previous = nullptr;
  for (RestrictInfo* condition : Elements<RestrictInfo>(rel->joininfo)) {
    if (previous != nullptr && are_one_equality(previous, condition)) {
      count_as_true(previous);
      count_as_true(condition);
      for (IndexOptInfo* index : Elements<IndexOptInfo>(rel->indexlist)) {
        if (index->relam == BTREE_AM_OID) set_cost_estimator(index, estimate_with_equalities);
      }
    }
    previous = condition;
  }
}

}  // namespace

void prepare_scans(const QueryTable& table, RelOptInfo* rel) {
  List* conditions = without_marks(rel->baserestrictinfo);
  if (list_length(conditions) == list_length(rel->baserestrictinfo)) return;
  rel->baserestrictinfo = conditions;

  // The range carries the estimate, and the condition only what it rejects within the range.
  List* pairs = find_pairs(table, conditions);
  Bitmapset* estimated = nullptr;
  for (const Pair* pair : Elements<Pair>(pairs)) {
    const KeyTime& time = pair->time;
    pair->condition->norm_selec = 1;
    if (bms_is_member(time.key->varattno, estimated)) continue;
    estimated = bms_add_member(estimated, time.key->varattno);

    const int version = time.version();
    const bool mixed = !time.evidence.declared.is_within({version});
    pair->condition->norm_selec =
        estimate_key_ranges(table.root, conditions, time.key, mixed ? version : kNoVersion);
  }
  for (IndexOptInfo* index : Elements<IndexOptInfo>(rel->indexlist)) {
    index->indrestrictinfo = conditions_for(*index, pairs);
  }
  prepare_joins(table, rel);
  keep_until_paths(rel, pairs);
}

void drop_needless_filters(const QueryTable& table, RelOptInfo* rel) {
  const Waiting* prepared = take_waiting(rel);
  if (prepared == nullptr) return;
  rel->baserestrictinfo = without_needless(rel->baserestrictinfo, prepared->pairs);
  for (IndexOptInfo* index : Elements<IndexOptInfo>(rel->indexlist)) {
    index->indrestrictinfo = without_needless(index->indrestrictinfo, prepared->pairs);
  }
  for (ParamPathInfo* join : Elements<ParamPathInfo>(rel->ppilist)) {
    join->ppi_clauses = without_needless(join->ppi_clauses, find_pairs(table, join->ppi_clauses));
  }
}

List* without_marks(List* conditions) {
  List* kept = NIL;
  for (RestrictInfo* condition : Elements<RestrictInfo>(conditions)) {
    if (!is_call_of(as_node(condition->clause), Own::mark_of_key)) kept = lappend(kept, condition);
  }
  return kept;
}

}  // namespace uuidx::pg
