#include "pg/planner/bounds.h"

extern "C" {
#include <optimizer/clauses.h>
}

namespace uuidx::pg {

std::optional<Bound> as_bound(Oid op, List* arguments, const VariableStatData& column, Oid family) {
  const int strategy = get_op_opfamily_strategy(op, family);
  if (strategy == 0 || strategy == BTEqualStrategyNumber) return std::nullopt;
  Node* left = as_node(linitial(arguments));
  Node* right = as_node(lsecond(arguments));
  Node* variable = strip_relabels(column.var);
  if (equal(strip_relabels(left), variable) && is_pseudo_constant_clause(right)) {
    return Bound{strategy, right};
  }
  if (equal(strip_relabels(right), variable) && is_pseudo_constant_clause(left)) {
    return Bound{commute_strategy(strategy), left};
  }
  return std::nullopt;
}

void Bounds::add(PlannerInfo* root, const Bound& bound) {
  Node* value = estimate_expression_value(root, bound.value);
  const bool lower = is_lower(bound.strategy);
  if (!IsA(value, Const)) {
    (lower ? unknown_lower : unknown_upper) = true;
  } else if (castNode(Const, value)->constisnull) {
    has_null = true;
  } else {
    const Limit limit{to_uuid(castNode(Const, value)->constvalue),
                      bound.strategy == BTLessEqualStrategyNumber ||
                          bound.strategy == BTGreaterEqualStrategyNumber};
    std::optional<Limit>& side = lower ? range.lower : range.upper;
    if (!side || (side->value < limit.value) == lower) side = limit;
  }
}

Shares Bounds::estimate(PlannerInfo* root, VariableStatData& column, Oid op, int version) const {
  if (has_null) return {};
  const bool two_sided = (range.lower || unknown_lower) && (range.upper || unknown_upper);
  const Selectivity guess = two_sided ? DEFAULT_RANGE_INEQ_SEL : DEFAULT_INEQ_SEL;
  if (!HeapTupleIsValid(column.statsTuple) ||
      !statistic_proc_security_check(&column, get_opcode(op))) {
    return {guess, guess};
  }
  const Shares known = share_in_range(root, column, range, version);
  if (!unknown_lower && !unknown_upper) return known;
  return {std::min(known.all, guess), std::min(known.of_version, guess)};
}

}  // namespace uuidx::pg
