#include "pg/planner/derive.h"

#include "pg/planner/key_limits.h"
#include "pg/util/own_functions.h"

extern "C" {
#include <miscadmin.h>
#include <optimizer/clauses.h>
#include <utils/array.h>
}

namespace uuidx::pg {
namespace {

// A longer list gets one range, from its first time to its last: planning takes too long otherwise.
constexpr int kMaxListedRanges = 1000;

// Zero unless `op` is a built-in comparison among timestamptz, timestamp and date.
int time_strategy(Oid op) {
  return op < FirstNormalObjectId ? get_op_opfamily_strategy(op, time_family()) : 0;
}

ImpliedRange range_of(const KeyTime& time, const KeyLimits& limits) {
  const VersionSet version{time.version()};
  if (limits.clauses == NIL) return {};
  // ALTER TABLE can leave a stored value that differs from its expression.
  return {limits.clauses, time, true,
          limits.exact && time.stored_in == 0 && time.evidence.proven.is_within(version)};
}

// For an operator with the time on this side: its strategy, as if the time stood on the left.
int strategy_against(const OpExpr& call, bool time_on_left, Node* value) {
  if (const int strategy = time_strategy(call.opno)) {
    return time_on_left ? strategy : commute_strategy(strategy);
  }
  const Oid function = get_opcode(call.opno);
  const bool contained =
      time_on_left
          ? function == F_ELEM_CONTAINED_BY_RANGE || function == F_ELEM_CONTAINED_BY_MULTIRANGE
          : function == F_RANGE_CONTAINS_ELEM || function == F_MULTIRANGE_CONTAINS_ELEM;

  // Another range type may have another order.
  return contained && base_type(exprType(value)) < FirstNormalObjectId ? BTEqualStrategyNumber : 0;
}

ImpliedRange from_operator(const QueryTable& table, const OpExpr& call) {
  if (list_length(call.args) != 2) return {};
  for (const bool on_left : {true, false}) {
    const std::optional<KeyTime> time =
        as_key_time(table, as_node(list_nth(call.args, on_left ? 0 : 1)));
    if (!time) continue;
    Node* value = as_node(list_nth(call.args, on_left ? 1 : 0));
    if (const int strategy = strategy_against(call, on_left, value)) {
      return range_of(*time, limit_key(table, *time, strategy, value));
    }
  }
  return {};
}

// The first pair decides unless it is equal. Its operator may still be one of uuidx_time's.
ImpliedRange from_rows(const QueryTable& table, const RowCompareExpr& rows) {
  for (const bool on_left : {true, false}) {
    List* own = on_left ? rows.largs : rows.rargs;
    List* values = on_left ? rows.rargs : rows.largs;
    const std::optional<KeyTime> time = as_key_time(table, as_node(linitial(own)));
    if (!time) continue;

    const Oid op = linitial_oid(rows.opnos);
    const int strategy = get_op_opfamily_strategy(op, linitial_oid(rows.opfamilies));
    if (time_strategy(op) == 0 &&
        get_func_support(get_opcode(op)) != own_function(Own::time_support))
      break;

    const Oid type = base_type(time->key->vartype);
    const Oid key_family = btree_family(type);
    const bool then_key = equal(strip_relabels(as_node(lsecond(own))), time->key) &&
                          get_op_opfamily_strategy(lsecond_oid(rows.opnos), key_family) == strategy;
    return range_of(
        *time,
        limit_key_by_row(table, *time, on_left ? strategy : commute_strategy(strategy),
                         as_node(linitial(values)), then_key ? as_node(lsecond(values)) : nullptr));
  }
  return {};
}

// The elements of an array, if they are known while planning, and few; otherwise NIL.
List* listed_values(Node* array) {
  if (IsA(array, ArrayExpr)) {
    const ArrayExpr& list = *castNode(ArrayExpr, array);
    return list.multidims || list_length(list.elements) > kMaxListedRanges ? NIL : list.elements;
  }
  if (!IsA(array, Const) || castNode(Const, array)->constisnull) return NIL;

  ArrayType* stored = DatumGetArrayTypeP(castNode(Const, array)->constvalue);
  if (ArrayGetNItems(ARR_NDIM(stored), ARR_DIMS(stored)) > kMaxListedRanges) return NIL;
  int16 length = 0;
  bool by_value = false;
  get_typlenbyval(ARR_ELEMTYPE(stored), &length, &by_value);
  List* values = NIL;
  ArrayIterator elements = array_create_iterator(stored, 0, nullptr);
  Datum element = 0;
  for (bool is_null = false; array_iterate(elements, &element, &is_null);) {
    if (is_null) continue;
    values = lappend(
        values, makeConst(ARR_ELEMTYPE(stored), -1, InvalidOid, length, element, false, by_value));
  }
  return values;
}

// No OR may stand directly under another.
List* add_alternative(List* alternatives, List* conjunction) {
  Expr* alternative = make_ands_explicit(conjunction);
  return is_orclause(alternative) ? list_concat(alternatives, castNode(BoolExpr, alternative)->args)
                                  : lappend(alternatives, alternative);
}

List* any_of(List* alternatives) {
  return list_length(alternatives) == 1
             ? make_ands_implicit(static_cast<Expr*>(linitial(alternatives)))
             : list_of(make_orclause(alternatives));
}

ImpliedRange from_list(const QueryTable& table, const ScalarArrayOpExpr& call) {
  const std::optional<KeyTime> time = as_key_time(table, as_node(linitial(call.args)));
  if (!time || !call.useOr || time_strategy(call.opno) != BTEqualStrategyNumber) return {};

  Node* array = as_node(lsecond(call.args));
  List* alternatives = NIL;
  for (Node* value : Elements<Node>(listed_values(array))) {
    const KeyLimits limits = limit_key(table, *time, BTEqualStrategyNumber, value);
    if (limits.clauses == NIL) return {};
    alternatives = add_alternative(alternatives, limits.clauses);
  }
  if (alternatives == NIL)
    return range_of(*time, limit_key(table, *time, BTEqualStrategyNumber, array));
  return range_of(*time, {any_of(alternatives)});
}

bool can_be_repeated(const QueryTable& table, Node* condition) {
  return bms_is_member(table.number, pull_varnos(table.root, condition)) &&
         is_repeatable(condition);
}

// Each alternative keeps its other conditions on the table, which an index may need beside the key.
ImpliedRange from_alternatives(const QueryTable& table, List* alternatives) {
  check_stack_depth();
  ImpliedRange whole;
  List* implied = NIL;  // for each alternative a List, in which a part without a range is itself
  for (Expr* alternative : Elements<Expr>(alternatives)) {
    List* parts = NIL;
    for (Node* part : Elements<Node>(make_ands_implicit(alternative))) {
      const ImpliedRange range = implied_range(table, part);
      parts = range.clauses != NIL ? list_concat(parts, range.clauses) : lappend(parts, part);
      if (range.time) whole.time = range.time;
    }
    implied = lappend(implied, parts);
  }
  if (!whole.time) return {};

  List* kept = NIL;
  for (List* parts : Elements<List>(implied)) {
    List* repeated = NIL;
    for (Node* part : Elements<Node>(parts)) {
      if (can_be_repeated(table, part)) repeated = lappend(repeated, copy_of(part));
    }
    if (repeated == NIL) return {};
    kept = add_alternative(kept, repeated);
  }
  whole.clauses = any_of(kept);
  return whole;
}

}  // namespace

ImpliedRange implied_range(const QueryTable& table, Node* condition) {
  if (is_opclause(condition)) return from_operator(table, *castNode(OpExpr, condition));
  if (is_orclause(condition)) return from_alternatives(table, castNode(BoolExpr, condition)->args);
  if (IsA(condition, ScalarArrayOpExpr))
    return from_list(table, *castNode(ScalarArrayOpExpr, condition));
  if (IsA(condition, RowCompareExpr)) return from_rows(table, *castNode(RowCompareExpr, condition));
  return {};
}

}  // namespace uuidx::pg
