// Comparisons of a uuidx with a uuid.
//
// Our operator cannot search an index on the uuid side, prune its partitions, or take its order or
// its uniqueness; the built-in one can for both sides. So the operator is exchanged, and nothing
// else is. In particular no cast to uuid is put on the left side or merged with one that is there:
// above a grouping, the planner finds each argument by its form, and `id::uuid` may be another
// grouping column than `id`, NULL in other rows. The two types have the same bits, so none is
// needed. Nor can a query spell the result, which thus never passes for another of its expressions.
#include "pg/util/expressions.h"

extern "C" {
#include <miscadmin.h>
#include <utils/fmgroids.h>
}

namespace uuidx::pg {
namespace {

// An equality between tables does need the cast: by it the planner recognises an index's order for
// a merge join. The join tree lies below every grouping, and no index predicate spans two tables.
void cast_in_join_equalities(PlannerInfo* root, Node* node) {
  if (node == nullptr) return;
  check_stack_depth();
  if (IsA(node, List)) {
    for (Node* part : Elements<Node>(castNode(List, node))) cast_in_join_equalities(root, part);
  } else if (IsA(node, FromExpr)) {
    cast_in_join_equalities(root, as_node(castNode(FromExpr, node)->fromlist));
    cast_in_join_equalities(root, castNode(FromExpr, node)->quals);
  } else if (IsA(node, JoinExpr)) {
    const JoinExpr* join = castNode(JoinExpr, node);
    for (Node* part : {join->larg, join->rarg, join->quals}) cast_in_join_equalities(root, part);
  } else if (IsA(node, OpExpr) && castNode(OpExpr, node)->opfuncid == F_UUID_EQ) {
    void*& left = linitial(castNode(OpExpr, node)->args);
    if (exprType(as_node(left)) != UUIDOID &&
        bms_membership(pull_varnos(root, node)) == BMS_MULTIPLE) {
      left = relabel(as_node(left), UUIDOID);
    }
  }
}

void prepare_joins(PlannerInfo* root, RelOptInfo* rel, RangeTblEntry* /*table*/) {
  if (rel->reloptkind == RELOPT_BASEREL) {
    cast_in_join_equalities(root, as_node(root->parse->jointree));
  }
}

// On first use, so that other sessions' queries are not searched.
void watch_joins() {
  static bool watching = false;
  if (!watching) install_table_hook<prepare_joins>();
  watching = true;
}

}  // namespace

SQL_FUNCTION(uuidx_mixed_support) {
  const SupportRequestSimplify* request = simplify_request(fcinfo);
  if (request == nullptr) PG_RETURN_POINTER(nullptr);

  Node* left = as_node(linitial(request->fcall->args));
  Node* right = as_node(lsecond(request->fcall->args));
  const int strategy = strategy_of_function(request->fcall->funcid);

  // Against a mere value ours stays: only so does the planner know that a uuidx column is fixed,
  // and take the order of an index's later columns.
  if (strategy == 0 || !contain_var_clause(right)) PG_RETURN_POINTER(nullptr);

  // A constant is never sought among the grouping columns, and as a uuid it can go to a foreign
  // server.
  if (IsA(left, Const)) left = relabel(left, UUIDOID);
  watch_joins();
  PG_RETURN_POINTER(make_operation(default_operator(UUIDOID, UUIDOID, strategy), left, right));
}

}  // namespace uuidx::pg
