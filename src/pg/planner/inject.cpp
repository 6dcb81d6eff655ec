// Ranges go into the join tree, from where they reach index scans, nested loops, partition pruning
// and foreign servers as if the user had written them. Nothing else in the query changes.
//
// PostgreSQL has no hook for two later moments that we need, but it calls a function's support at
// both. So a call of uuidx_planner_mark, which is always true, joins the table's conditions:
// - With a key, it is the first to be estimated, once the conditions are complete and before any
//   path is made. It then prepares the scan, and leaves.
// - With a condition, it is simplified for each part of a UNION ALL, and becomes that part's range.
#include "pg/planner/inject.h"

#include "pg/planner/derive.h"
#include "pg/planner/filters.h"
#include "pg/util/own_functions.h"

extern "C" {
#include <catalog/pg_class.h>
#include <miscadmin.h>
#include <optimizer/appendinfo.h>
#include <optimizer/clauses.h>
#include <optimizer/restrictinfo.h>
}

namespace uuidx::pg {
namespace {

// Null before the extension is updated.
Expr* make_mark(PlannerInfo* root, Own kind, Node* argument) {
  return reinterpret_cast<Expr*>(make_own_call(root, kind, list_of(copy_of(argument))));
}

// A foreign scan would evaluate it for each row, and so could send no aggregate or join.
Expr* make_key_mark(const QueryTable& table, Var* key) {
  if (table.entry->relkind == RELKIND_FOREIGN_TABLE) return nullptr;
  return make_mark(table.root, Own::mark_of_key, relabel(as_node(key), UUIDOID));
}

void put_first(PlannerInfo* root, RelOptInfo* rel, Expr* mark, Index security_level) {
  if (mark == nullptr) return;
  RestrictInfo* condition = make_simple_restrictinfo(root, mark);
  condition->security_level = security_level;
  rel->baserestrictinfo = lcons(condition, rel->baserestrictinfo);
}

class RangeAdder {
 public:
  explicit RangeAdder(const QueryTable& table) : table_(table) {}

  /// One of the keys that got a range, or null.
  Var* key() const { return key_; }

  List* ranges_of(Node* conjunction) {
    List* ranges = NIL;
    for (Node* condition : Elements<Node>(castNode(List, conjunction))) {
      const ImpliedRange range = implied_range(table_, condition);
      ranges = list_concat(ranges, range.clauses);
      if (range.time) key_ = range.time->key;
    }
    return ranges;
  }

  Node* with_ranges(Node* conjunction) {
    List* ranges = ranges_of(conjunction);
    return ranges == NIL ? conjunction
                         : as_node(list_concat_copy(castNode(List, conjunction), ranges));
  }

  /// Whether the table is in this FROM list, where conditions above can narrow its scan.
  bool visit(FromExpr* from) {
    for (int i = 0; i < list_length(from->fromlist); ++i) {
      Node* item = as_node(list_nth(from->fromlist, i));
      const bool found = visit(item);
      lfirst(list_nth_cell(from->fromlist, i)) = item;
      if (!found) continue;
      from->quals = with_ranges(from->quals);
      return true;
    }
    return false;
  }

 private:
  bool visit(Node*& node) {
    check_stack_depth();
    if (IsA(node, RangeTblRef)) return castNode(RangeTblRef, node)->rtindex == table_.number;
    if (IsA(node, FromExpr)) return visit(castNode(FromExpr, node));

    JoinExpr* join = castNode(JoinExpr, node);
    const bool left = visit(join->larg);
    const bool right = !left && visit(join->rarg);
    if (join->jointype == JOIN_FULL) return false;

    // An outer join keeps the rows of its left side whatever ON says, and fills in its right side.
    const bool outer = IS_OUTER_JOIN(join->jointype);
    if (left && join->jointype == JOIN_SEMI) {
      // The planner starts from the sub-select of an IN only if ON has nothing but equalities. From
      // just above, the ranges still go to this join: the first that has all their tables.
      if (List* ranges = ranges_of(join->quals))
        node = as_node(makeFromExpr(list_of(join), as_node(ranges)));
    } else if (right || (left && !outer)) {
      join->quals = with_ranges(join->quals);
    }
    return left || (right && !outer);
  }

  const QueryTable& table_;
  Var* key_ = nullptr;
};

void add_to_query(const QueryTable& table, RelOptInfo* rel) {
  PlannerInfo* root = table.root;
  RangeAdder adder(table);
  if (root->parse->jointree != nullptr) adder.visit(root->parse->jointree);
  for (int i = 0; i < list_length(table.entry->securityQuals); ++i) {
    void*& policy = lfirst(list_nth_cell(table.entry->securityQuals, i));
    policy = adder.with_ranges(as_node(policy));
  }
  if (adder.key() != nullptr) {
    put_first(root, rel, make_key_mark(table, adder.key()), root->qual_security_level);
  }
}

void carry_into_union_part(const QueryTable& table, RelOptInfo* parent, AppendRelInfo* link) {
  List* conditions = list_copy(parent->baserestrictinfo);
  for (const RestrictInfo* condition : Elements<RestrictInfo>(conditions)) {
    Node* clause = as_node(condition->clause);
    if (!is_repeatable(clause) ||
        implied_range(table, adjust_appendrel_attrs(table.root, clause, 1, &link)).clauses == NIL) {
      continue;
    }
    Expr* mark = make_mark(table.root, Own::mark_of_condition, clause);
    bool carried = false;
    for (const RestrictInfo* other : Elements<RestrictInfo>(conditions))
      carried = carried || equal(other->clause, mark);
    if (!carried) put_first(table.root, parent, mark, condition->security_level);
  }
}

// The range, if the condition is now that of one table.
Node* simplify_mark(PlannerInfo* root, Node* condition) {
  int number = 0;
  if (root == nullptr || root->simple_rte_array == nullptr ||
      !bms_get_singleton_member(pull_varnos(root, condition), &number) ||
      root->simple_rte_array[number]->rtekind != RTE_RELATION) {
    return makeBoolConst(true, false);
  }
  const QueryTable table{root, number, root->simple_rte_array[number]};
  const ImpliedRange range = implied_range(table, condition);
  Expr* mark = range.time ? make_key_mark(table, range.time->key) : nullptr;
  return as_node(make_ands_explicit(mark != nullptr ? lcons(mark, range.clauses) : range.clauses));
}

void prepare_marked_table(PlannerInfo* root, Node* key) {
  if (root == nullptr || !IsA(key, Var)) return;
  const int number = castNode(Var, key)->varno;
  if (number < 1 || number >= root->simple_rel_array_size) return;
  RelOptInfo* rel = root->simple_rel_array[number];
  if (rel != nullptr && rel->rtekind == RTE_RELATION) {
    prepare_scans({root, number, root->simple_rte_array[number]}, rel);
  }
}

}  // namespace

void add_implied_ranges(const QueryTable& table, RelOptInfo* rel) {
  if (rel->reloptkind == RELOPT_BASEREL) {
    add_to_query(table, rel);
    return;
  }
  AppendRelInfo* link = table.root->append_rel_array[table.number];
  RelOptInfo* parent = table.root->simple_rel_array[link->parent_relid];
  if (parent->rtekind == RTE_SUBQUERY) {
    carry_into_union_part(table, parent, link);
  } else if (table.entry->relkind == RELKIND_FOREIGN_TABLE) {
    parent->baserestrictinfo = without_marks(parent->baserestrictinfo);
  }
}

SQL_FUNCTION(uuidx_planner_mark) { PG_RETURN_BOOL(true); }

SQL_FUNCTION(uuidx_planner_mark_support) {
  if (const SupportRequestSimplify* request = simplify_request(fcinfo)) {
    Node* argument = as_node(linitial(request->fcall->args));
    PG_RETURN_POINTER(exprType(argument) == BOOLOID ? simplify_mark(request->root, argument)
                                                    : nullptr);
  }
  if (!IsA(PG_GETARG_POINTER(0), SupportRequestSelectivity)) PG_RETURN_POINTER(nullptr);

  auto* request = reinterpret_cast<SupportRequestSelectivity*>(PG_GETARG_POINTER(0));
  prepare_marked_table(request->root, strip_relabels(as_node(linitial(request->args))));
  request->selectivity = 1;
  PG_RETURN_POINTER(request);
}

}  // namespace uuidx::pg
