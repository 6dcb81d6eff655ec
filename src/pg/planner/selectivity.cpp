// The estimator of <, <=, > and >= on uuidx.
//
// The planner pairs a lower with an upper bound only under its own estimators, and multiplies all
// others. So of the bounds that are ANDed on one column, our first answers for the whole range, and
// the others answer 1.
#include "pg/planner/bounds.h"

extern "C" {
#include <miscadmin.h>
}

namespace uuidx::pg {
namespace {

Node* bare_clause(Node* clause) {
  return IsA(clause, RestrictInfo) ? as_node(castNode(RestrictInfo, clause)->clause) : clause;
}

// The ANDed clauses among which is the operator call with these very arguments; or NIL.
List* find_conjunction(List* clauses, bool anded, List* arguments) {
  check_stack_depth();
  for (Node* entry : Elements<Node>(clauses)) {
    Node* clause = bare_clause(entry);
    if (IsA(clause, OpExpr) && castNode(OpExpr, clause)->args == arguments) {
      return anded ? clauses : NIL;
    }
    if (!IsA(clause, BoolExpr)) continue;
    List* found =
        find_conjunction(castNode(BoolExpr, clause)->args, is_andclause(clause), arguments);
    if (found != NIL) return found;
  }
  return NIL;
}

Selectivity estimate_with_siblings(PlannerInfo* root, VariableStatData& column, Oid op,
                                   List* arguments, int relation) {
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  op_input_types(op, &left, &right);
  const Oid family = btree_family(left == UUIDOID ? right : left);
  const std::optional<Bound> own = as_bound(op, arguments, column, family);
  if (!own) return DEFAULT_INEQ_SEL;

  List* siblings = find_conjunction(column.rel->baserestrictinfo, true, arguments);
  if (siblings == NIL) siblings = find_conjunction(column.rel->joininfo, true, arguments);

  Bounds bounds;
  bounds.add(root, *own);
  List* built_in = NIL;  // bounds with a uuid on the left have the built-in operator
  bool past_own = false;
  for (Node* sibling : Elements<Node>(siblings)) {
    Node* clause = bare_clause(sibling);
    if (!IsA(clause, OpExpr)) continue;
    const OpExpr* call = castNode(OpExpr, clause);
    if (call->args == arguments) {
      past_own = true;
    } else if (const std::optional<Bound> bound =
                   as_bound(call->opno, call->args, column, family)) {
      if (get_oprrest(call->opno) != get_oprrest(op)) {
        built_in = lappend(built_in, clause);
      } else if (!past_own) {
        return 1;
      }
      bounds.add(root, *bound);
    }
  }

  const Selectivity counted = clauselist_selectivity(root, built_in, relation, JOIN_INNER, nullptr);
  return counted > 0 ? std::min(bounds.estimate(root, column, op).all / counted, 1.0) : 1;
}

}  // namespace

SQL_FUNCTION(uuidx_range_selectivity) {
  auto* root = reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0));
  auto* arguments = reinterpret_cast<List*>(PG_GETARG_POINTER(2));
  const int relation = PG_GETARG_INT32(3);

  VariableStatData column;
  Node* other = nullptr;
  bool column_on_left = false;
  if (!get_restriction_variable(root, arguments, relation, &column, &other, &column_on_left)) {
    PG_RETURN_FLOAT8(DEFAULT_INEQ_SEL);
  }
  const Selectivity share =
      estimate_with_siblings(root, column, PG_GETARG_OID(1), arguments, relation);
  ReleaseVariableStats(column);
  PG_RETURN_FLOAT8(share);
}

}  // namespace uuidx::pg
