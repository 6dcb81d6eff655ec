// Plans a comparison of uuidx_timestamp(id) with a time as a range of id.
#include "pg/planner/expressions.h"

extern "C" {
#include <access/genam.h>
#include <access/table.h>
#include <parser/parsetree.h>
#include <rewrite/rewriteManip.h>
#include <utils/partcache.h>
#include <utils/rel.h>
}

namespace uuidx::pg {
namespace {

// Expressions are also simplified outside any query.
bool in_query(const PlannerInfo* root) { return root != nullptr && root->parse != nullptr; }

// The table, subquery or other source of a plain column of this query level; otherwise null.
RangeTblEntry* source_of(PlannerInfo* root, Node* expression) {
  if (!in_query(root) || !IsA(expression, Var)) return nullptr;
  const Var* column = castNode(Var, expression);
  const int number = static_cast<int>(column->varno);
  if (column->varlevelsup != 0 || number < 1 || number > list_length(root->parse->rtable)) {
    return nullptr;
  }
  return rt_fetch(number, root->parse->rtable);
}

// Grouping sets blank a grouped expression in some rows, but not the column inside it. So where
// the time or a cast of the key is grouped, the comparison must keep it whole.
bool is_blanked_by_grouping(PlannerInfo* root, Oid time_type, Oid key_type) {
  if (!in_query(root) || root->parse->groupingSets == NIL) return false;
  ListCell* cell = nullptr;
  foreach (cell, root->parse->groupClause) {
    Node* grouped =
        get_sortgroupclause_expr(lfirst_node(SortGroupClause, cell), root->parse->targetList);
    const Oid type = getBaseType(exprType(grouped));
    if (!IsA(grouped, Var) &&
        (exprType(grouped) == time_type || type == key_type || type == UUIDOID)) {
      return true;
    }
  }
  return false;
}

// `time strategy limit` as a comparison of the key, or null. Only the type modifier proves that
// the time is never NULL and sorts as the key does.
Node* make_key_range(const SupportRequestSimplify& request, Node* time, int strategy, Node* limit) {
  if (!IsA(time, FuncExpr)) return nullptr;
  const FuncExpr* call = castNode(FuncExpr, time);
  const Oid sibling = request.fcall->funcid;
  if (call->funcid != find_own_function(sibling, "uuidx_timestamp", std::array{Oid{UUIDOID}})) {
    return nullptr;
  }

  const Oid bound_function =
      find_own_function(sibling, "uuidx_time_bound",
                        std::array<Oid, 3>{getBaseType(exprType(limit)), INT4OID, BOOLOID});
  if (!OidIsValid(bound_function)) return nullptr;
  const Oid uuidx_type = get_func_rettype(bound_function);

  Node* key = strip_relabels(as_node(linitial(call->args)));
  int32 version = exprTypmod(key);
  if (getBaseTypeAndTypmod(exprType(key), &version) != uuidx_type ||
      (version != 6 && version != 7) || !contain_var_clause(key) ||
      is_blanked_by_grouping(request.root, call->funcresulttype, uuidx_type)) {
    return nullptr;
  }

  // Half-open ranges, as partitions have.
  const bool after = strategy == BTGreaterStrategyNumber || strategy == BTLessEqualStrategyNumber;
  const bool later = strategy > BTEqualStrategyNumber;
  List* arguments = lappend(NIL, limit);
  arguments = lappend(arguments, makeConst(INT4OID, -1, InvalidOid, sizeof(int32),
                                           Int32GetDatum(version), false, true));
  arguments = lappend(arguments, makeBoolConst(after, false));
  Node* bound = as_node(makeFuncExpr(bound_function, uuidx_type, arguments, InvalidOid, InvalidOid,
                                     COERCE_EXPLICIT_CALL));
  if (IsA(limit, Const)) bound = eval_const_expressions(request.root, bound);

  const int key_strategy = later ? BTGreaterEqualStrategyNumber : BTLessStrategyNumber;
  return make_comparison(default_operator(uuidx_type, uuidx_type, key_strategy), key, bound);
}

bool has_expression(List* expressions, Node* sought) {
  ListCell* cell = nullptr;
  foreach (cell, expressions) {
    if (equal(strip_relabels(as_node(lfirst(cell))), sought)) return true;
  }
  return false;
}

// Whether the table has an index or a partition key on this very time, which a key range would not
// use.
bool is_keyed_by(const RangeTblEntry& table, Node* time, Node* key) {
  Node* sought = as_node(copyObjectImpl(time));
  ChangeVarNodes(sought, static_cast<int>(castNode(Var, key)->varno), 1, 0);

  Relation relation = table_open(table.relid, AccessShareLock);
  PartitionKey partitioning = RelationGetPartitionKey(relation);
  bool found = partitioning != nullptr && has_expression(partitioning->partexprs, sought);
  List* indexes = RelationGetIndexList(relation);
  ListCell* cell = nullptr;
  foreach (cell, indexes) {
    Relation index = index_open(lfirst_oid(cell), AccessShareLock);
    found = found || has_expression(RelationGetIndexExpressions(index), sought);
    index_close(index, NoLock);
  }
  table_close(relation, NoLock);
  return found;
}

// Of the two equal forms, the one that the table is organised for. A partitioned table may prune
// by one and search by the other.
Node* choose_form(PlannerInfo* root, Node* time, Node* key_range, Node* plain) {
  Node* key = strip_relabels(get_leftop(key_range));
  const RangeTblEntry* source = source_of(root, key);
  if (source == nullptr || source->rtekind == RTE_SUBQUERY) return key_range;
  // Other sources have no index; and nothing checks a modifier in a function's column list.
  if (source->rtekind != RTE_RELATION) return plain;
  if (!is_keyed_by(*source, time, key)) return key_range;
  if (source->relkind != RELKIND_PARTITIONED_TABLE || contain_volatile_functions(plain) ||
      checkExprHasSubLink(plain)) {
    return plain;
  }
  return as_node(make_andclause(lappend(lappend(NIL, copyObjectImpl(key_range)), plain)));
}

// A subquery's column may yet turn out to be uuidx_timestamp(id): when the comparison is pushed
// down, it is simplified again.
bool is_time_from_subquery(PlannerInfo* root, Node* side) {
  const RangeTblEntry* source = source_of(root, side);
  return source != nullptr && source->rtekind == RTE_SUBQUERY &&
         exprType(side) != getBaseType(exprType(side));
}

}  // namespace

SQL_FUNCTION(uuidx_time_support) {
  const SupportRequestSimplify* request = simplify_request(fcinfo);
  const int strategy = request != nullptr ? strategy_of_function(request->fcall->funcid) : 0;
  if (strategy == 0) PG_RETURN_POINTER(nullptr);

  Node* left = as_node(linitial(request->fcall->args));
  Node* right = as_node(lsecond(request->fcall->args));
  const Oid built_in =
      default_operator(getBaseType(exprType(left)), getBaseType(exprType(right)), strategy);
  Node* plain = make_comparison(built_in, left, right);

  if (Node* range = make_key_range(*request, left, strategy, right)) {
    PG_RETURN_POINTER(choose_form(request->root, left, range, plain));
  }
  if (Node* range = make_key_range(*request, right, commute_strategy(strategy), left)) {
    PG_RETURN_POINTER(choose_form(request->root, right, range, plain));
  }
  if (is_time_from_subquery(request->root, left) || is_time_from_subquery(request->root, right)) {
    PG_RETURN_POINTER(nullptr);
  }
  PG_RETURN_POINTER(plain);  // an expression index knows only the built-in operator
}

}  // namespace uuidx::pg
