// The comparisons of uuidx_time become the built-in ones, which indexes and the rest of this
// directory know. Only the operator is exchanged, and in the same way wherever it stands, so that
// expressions that were equal stay equal: an index's predicate and a query's, say.
#include "pg/util/expressions.h"

namespace uuidx::pg {
namespace {

// A cast around anything else could be taken for another grouping column.
Node* without_domain(Node* side) {
  return IsA(side, Const) ? relabel(side, base_type(exprType(side))) : side;
}

}  // namespace

SQL_FUNCTION(uuidx_time_support) {
  const SupportRequestSimplify* request = simplify_request(fcinfo);
  const int strategy = request != nullptr ? strategy_of_function(request->fcall->funcid) : 0;
  if (strategy == 0) PG_RETURN_POINTER(nullptr);

  Node* left = as_node(linitial(request->fcall->args));
  Node* right = as_node(lsecond(request->fcall->args));
  const Oid built_in =
      default_operator(base_type(exprType(left)), base_type(exprType(right)), strategy);
  PG_RETURN_POINTER(make_operation(built_in, without_domain(left), without_domain(right)));
}

}  // namespace uuidx::pg
