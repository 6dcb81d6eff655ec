#include "pg/planner/key_limits.h"

#include "core/time_ranges.h"
#include "pg/times.h"
#include "pg/util/own_functions.h"

namespace uuidx::pg {
namespace {

// With the operators of the column's own type, which its indexes and partitions have.
Node* compare_key(const KeyTime& time, int strategy, Node* bound) {
  const Oid type = base_type(time.key->vartype);
  return make_operation(default_operator(type, type, strategy),
                        relabel(as_node(copy_of(time.key)), type), relabel(bound, type));
}

std::optional<Own> bound_function_for(Oid type) {
  if (type == TIMESTAMPTZOID) return Own::bound_of_timestamptz;
  if (type == TIMESTAMPOID) return Own::bound_of_timestamp;
  if (type == DATEOID) return Own::bound_of_date;
  return std::nullopt;
}

// The lowest key whose time is at least, or after, `value`; or null.
Node* exact_bound(const QueryTable& table, const KeyTime& time, Node* value, bool after) {
  const Oid type = base_type(exprType(value));
  const std::optional<Own> name = bound_function_for(type);
  if (!name || time.calendar != NIL || time.finer_than_bounds) return nullptr;

  if (IsA(value, Const) && type == TIMESTAMPTZOID) {
    const Const& constant = *castNode(Const, value);
    if (constant.constisnull) return as_node(makeNullConst(UUIDOID, -1, InvalidOid));
    const UnixMicros micros = to_unix(DatumGetTimestampTz(constant.constvalue));
    return make_uuid(time.version() == 7 ? time_bound<V7>(micros, after)
                                         : time_bound<V6>(micros, after));
  }

  Const* version =
      makeConst(INT4OID, -1, InvalidOid, sizeof(int32), Int32GetDatum(time.version()), false, true);
  return make_own_call(table.root, *name,
                       list_of(copy_of(value), version, makeBoolConst(after, false)));
}

bool holds_instants(Oid type) {
  if (type_is_array(type)) return base_type(get_element_type(type)) == TIMESTAMPTZOID;
  return type == TIMESTAMPTZOID || type == TSTZRANGEOID || type == TSTZMULTIRANGEOID;
}

bool are_constants(List* arguments) {
  for (Node* argument : Elements<Node>(arguments)) {
    if (!IsA(argument, Const)) return false;
  }
  return true;
}

// An inclusive bound that may be wider than the comparison; or null.
Node* wide_bound(const QueryTable& table, const KeyTime& time, int strategy, Node* value) {
  constexpr std::array kSymbols{"", "<", "<=", "=", ">=", ">"};
  List* arguments =
      list_of(make_text(name_of(time.layout)),
              make_text(kSymbols[static_cast<std::size_t>(strategy)]), copy_of(value));

  // Between an instant and a local time, the comparison itself converts the local one.
  const bool instants = holds_instants(base_type(exprType(value)));
  const bool converts = instants != time.is_instant;
  if (converts) arguments = lappend(arguments, make_text(instants ? kFromLocalStep : kToLocalStep));
  arguments = list_concat(arguments, copy_of(time.calendar));

  Node* call = make_own_call(table.root, Own::key_bound, arguments);
  // A cached plan outlives the session's settings.
  if (call == nullptr || converts || time.reads_settings || !are_constants(arguments)) return call;
  return as_node(evaluate_expr(reinterpret_cast<Expr*>(call), UUIDOID, -1, InvalidOid));
}

KeyLimits limit_one_side(const QueryTable& table, const KeyTime& time, int strategy, Node* value) {
  // Half-open, as partitions are.
  const bool after = strategy == BTGreaterStrategyNumber || strategy == BTLessEqualStrategyNumber;
  if (Node* bound = exact_bound(table, time, value, after)) {
    const int key_strategy =
        is_lower(strategy) ? BTGreaterEqualStrategyNumber : BTLessStrategyNumber;
    return {list_of(compare_key(time, key_strategy, bound)), true};
  }
  if (Node* bound = wide_bound(table, time, strategy, value)) {
    const int key_strategy =
        is_lower(strategy) ? BTGreaterEqualStrategyNumber : BTLessEqualStrategyNumber;
    return {list_of(compare_key(time, key_strategy, bound))};
  }
  return {};
}

Node* make_extreme(MinMaxOp which, Node* a, Node* b) {
  MinMaxExpr* extreme = makeNode(MinMaxExpr);
  extreme->minmaxtype = UUIDOID;
  extreme->op = which;
  extreme->args = list_of(relabel(a, UUIDOID), relabel(b, UUIDOID));
  extreme->location = -1;
  return as_node(extreme);
}

// The value in a limit's call of one of the bound functions; otherwise null.
Node* value_of_limit(Node* limit) {
  if (!is_opclause(limit) || list_length(castNode(OpExpr, limit)->args) != 2) return nullptr;
  Node* bound = strip_relabels(get_rightop(limit));
  if (is_call_of(bound, Own::key_bound)) {
    List* arguments = castNode(FuncExpr, bound)->args;
    Node* value = list_length(arguments) > 2 ? as_node(lthird(arguments)) : nullptr;
    return value != nullptr && bound_function_for(base_type(exprType(value))) ? value : nullptr;
  }
  const bool exact = is_call_of(bound, Own::bound_of_timestamptz) ||
                     is_call_of(bound, Own::bound_of_timestamp) ||
                     is_call_of(bound, Own::bound_of_date);
  return exact ? as_node(linitial(castNode(FuncExpr, bound)->args)) : nullptr;
}

}  // namespace

KeyLimits limit_key(const QueryTable& table, const KeyTime& time, int strategy, Node* value) {
  if (!is_fixed_for_scan(table, value)) return {};
  if (strategy != BTEqualStrategyNumber) return limit_one_side(table, time, strategy, value);

  const KeyLimits lower = limit_one_side(table, time, BTGreaterEqualStrategyNumber, value);
  const KeyLimits upper = limit_one_side(table, time, BTLessEqualStrategyNumber, value);
  return {list_concat(lower.clauses, upper.clauses), lower.exact && upper.exact};
}

KeyLimits limit_key_by_row(const QueryTable& table, const KeyTime& time, int strategy, Node* value,
                           Node* last_key) {
  if (!is_fixed_for_scan(table, value)) return {};
  const int inclusive =
      is_lower(strategy) ? BTGreaterEqualStrategyNumber : BTLessEqualStrategyNumber;
  Node* first = last_key != nullptr && is_fixed_for_scan(table, last_key)
                    ? exact_bound(table, time, value, false)
                    : nullptr;
  if (first == nullptr) return {limit_one_side(table, time, inclusive, value).clauses};

  // The key, held within the keys of that time. A NULL key is passed over, which leaves out the
  // rows of that time, as the comparison does, or lets them in; the other times stay either way.
  Node* next = exact_bound(table, time, value, true);
  Node* bound = make_extreme(IS_GREATEST, first, make_extreme(IS_LEAST, copy_of(last_key), next));
  return {list_of(compare_key(time, inclusive, eval_const_expressions(table.root, bound)))};
}

bool are_limits_of_equality(Node* lower, Node* upper) {
  Node* value = value_of_limit(lower);
  return value != nullptr && equal(value, value_of_limit(upper)) &&
         equal(get_leftop(lower), get_leftop(upper)) &&
         castNode(OpExpr, lower)->opno != castNode(OpExpr, upper)->opno;
}

}  // namespace uuidx::pg
