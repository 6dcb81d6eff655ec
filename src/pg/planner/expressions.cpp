#include "pg/planner/expressions.h"

extern "C" {
#include <access/htup_details.h>
#include <catalog/pg_proc.h>
#include <utils/syscache.h>
#include <utils/typcache.h>
}

namespace uuidx::pg {
namespace {

Expr* relabel(Node* expression, Oid type) {
  if (exprType(expression) != type) {
    expression =
        applyRelabelType(expression, type, -1, InvalidOid, COERCE_IMPLICIT_CAST, -1, false);
  }
  return reinterpret_cast<Expr*>(expression);
}

Oid owner_of(Oid function) {
  return GetSysCacheOid1(PROCOID, Anum_pg_proc_proowner, ObjectIdGetDatum(function));
}

}  // namespace

SupportRequestSimplify* simplify_request(FunctionCallInfo fcinfo) {
  Node* request = as_node(PG_GETARG_POINTER(0));
  return IsA(request, SupportRequestSimplify) ? castNode(SupportRequestSimplify, request) : nullptr;
}

Node* strip_relabels(Node* expression) {
  while (IsA(expression, RelabelType)) expression = as_node(castNode(RelabelType, expression)->arg);
  return expression;
}

Node* make_comparison(Oid op, Node* left, Node* right) {
  Oid left_type = InvalidOid;
  Oid right_type = InvalidOid;
  op_input_types(op, &left_type, &right_type);
  auto* comparison =
      castNode(OpExpr, make_opclause(op, BOOLOID, false, relabel(left, left_type),
                                     relabel(right, right_type), InvalidOid, InvalidOid));
  set_opfuncid(comparison);
  return as_node(comparison);
}

Oid default_operator(Oid left, Oid right, int strategy) {
  const Oid family = lookup_type_cache(left, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
  return get_opfamily_member(family, left, right, static_cast<int16>(strategy));
}

int strategy_of_function(Oid function) {
  constexpr std::array kSuffixes{"_lt", "_le", "_eq", "_ge", "_gt"};
  const std::string_view name = get_func_name(function);
  for (std::size_t i = 0; i < kSuffixes.size(); ++i) {
    if (name.ends_with(kSuffixes[i])) return BTLessStrategyNumber + static_cast<int>(i);
  }
  return 0;
}

Oid find_own_function(Oid sibling, const char* name, std::span<const Oid> argument_types) {
  const oidvector* types =
      buildoidvector(argument_types.data(), static_cast<int>(argument_types.size()));
  const Oid function =
      GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                      PointerGetDatum(types), ObjectIdGetDatum(get_func_namespace(sibling)));

  // Were ours renamed, another user's function could take its name.
  return OidIsValid(function) && owner_of(function) == owner_of(sibling) ? function : InvalidOid;
}

}  // namespace uuidx::pg
