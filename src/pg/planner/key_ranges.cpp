#include "pg/planner/key_ranges.h"

#include "pg/planner/bounds.h"
#include "pg/planner/key_limits.h"
#include "pg/util/own_functions.h"

extern "C" {
#include <miscadmin.h>
}

namespace uuidx::pg {
namespace {

struct Column {
  PlannerInfo* root;
  VariableStatData statistics;
  Oid family;
  int version;
};

Selectivity estimate_conjunction(Column& column, List* conditions) {
  check_stack_depth();
  Bounds bounds;
  RestrictInfo* first = nullptr;
  bool first_is_lower = false;
  bool is_equality = false;
  for (RestrictInfo* condition : Elements<RestrictInfo>(conditions)) {
    if (!IsA(condition, RestrictInfo)) continue;
    if (condition->orclause != nullptr) {
      for (Node* alternative : Elements<Node>(castNode(BoolExpr, condition->orclause)->args)) {
        estimate_conjunction(column, is_andclause(alternative)
                                         ? castNode(BoolExpr, alternative)->args
                                         : list_of(alternative));
      }
    }
    if (!is_opclause(condition->clause)) continue;
    const OpExpr& call = *castNode(OpExpr, condition->clause);
    const std::optional<Bound> bound =
        as_bound(call.opno, call.args, column.statistics, column.family);
    if (!bound) continue;

    // The first bound answers for all. The planner multiplies the others in, or under uuid's own
    // operators takes lower + upper - not null.
    bounds.add(column.root, *bound);
    const bool lower = is_lower(bound->strategy);
    if (first == nullptr) {
      first = condition;
      first_is_lower = lower;
    } else {
      const bool paired = lower != first_is_lower && call.opno < FirstNormalObjectId;
      condition->norm_selec = paired ? share_not_null(column.statistics) : 1;
      is_equality =
          is_equality || are_limits_of_equality(as_node(first->clause), as_node(condition->clause));
    }
  }
  if (first == nullptr) return 1;

  const Oid op = castNode(OpExpr, first->clause)->opno;
  const Shares shares = bounds.estimate(column.root, column.statistics, op, column.version);
  first->norm_selec = shares.all;
  if (is_equality && bounds.unknown_lower &&
      !is_call_of(strip_relabels(get_rightop(first->clause)), Own::key_bound)) {
    first->norm_selec = var_eq_non_const(&column.statistics, op, InvalidOid, nullptr, true, false);
  }
  return shares.all > 0 ? shares.of_version / shares.all : 1;
}

}  // namespace

Selectivity estimate_key_ranges(PlannerInfo* root, List* conditions, Var* key, int version) {
  Column column{root, {}, btree_family(base_type(key->vartype)), version};
  examine_variable(root, as_node(key), 0, &column.statistics);
  const Selectivity share = estimate_conjunction(column, conditions);
  ReleaseVariableStats(column.statistics);
  return share;
}

}  // namespace uuidx::pg
