// Small steps on expression trees and the catalog that the planner code shares.
#pragma once

#include "pg/glue.h"

extern "C" {
#include <access/stratnum.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <nodes/pathnodes.h>
#include <nodes/supportnodes.h>
#include <optimizer/optimizer.h>
#include <utils/lsyscache.h>
}

namespace uuidx::pg {

template <typename Pointer>
Node* as_node(Pointer* pointer) {
  return reinterpret_cast<Node*>(pointer);
}

/// The request, if a support function was asked to simplify a call; otherwise null.
SupportRequestSimplify* simplify_request(FunctionCallInfo fcinfo);

/// The expression under any casts that change no bits.
Node* strip_relabels(Node* expression);

/// `left op right`. Each side is relabelled to the operator's type, to which it must be
/// binary-coercible.
Node* make_comparison(Oid op, Node* left, Node* right);

/// The operator in the default btree family of `left`.
Oid default_operator(Oid left, Oid right, int strategy);

/// The strategy of one of our comparison functions, from the end of its name: `_lt` to `_gt`.
/// Zero for any other.
int strategy_of_function(Oid function);

constexpr int commute_strategy(int strategy) { return BTMaxStrategyNumber + 1 - strategy; }

/// Our function with this name and these arguments, or InvalidOid. It is sought beside `sibling`,
/// never through the search_path.
Oid find_own_function(Oid sibling, const char* name, std::span<const Oid> argument_types);

}  // namespace uuidx::pg
