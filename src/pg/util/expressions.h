// Small steps on expression trees and the catalog that the planner code shares.
#pragma once

#include "pg/glue.h"

extern "C" {
#include <access/amapi.h>
#include <access/stratnum.h>
#include <access/transam.h>
#include <catalog/pg_type.h>
#include <miscadmin.h>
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

template <typename Element>
class Elements {
 public:
  struct Iterator {
    const ListCell* cell;
    Element* operator*() const { return static_cast<Element*>(lfirst(cell)); }
    void operator++() { ++cell; }
    bool operator==(const Iterator&) const = default;
  };

  /// For a range-based loop over a List of pointers, which must not change meanwhile.
  explicit Elements(const List* list) : first_(list_head(list)), count_(list_length(list)) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {first_ + count_}; }

 private:
  const ListCell* first_;
  int count_;
};

template <typename... Pointers>
List* list_of(Pointers*... pointers) {
  List* list = NIL;
  ((list = lappend(list, pointers)), ...);
  return list;
}

/// A shallow copy in the current memory context.
template <typename Value>
Value* allocate(const Value& value) {
  return static_cast<Value*>(std::memcpy(palloc(sizeof value), &value, sizeof value));
}

/// Adds a copy of the value.
template <typename Value>
void append(List*& list, const Value& value) {
  list = lappend(list, allocate(value));
}

/// A new list of the elements that pass.
template <typename Element, typename Test>
List* those_of(const List* list, Test test) {
  List* kept = NIL;
  for (Element* element : Elements<Element>(list)) {
    if (test(element)) kept = lappend(kept, element);
  }
  return kept;
}

template <typename Element, typename Test>
bool any_of(const List* list, Test test) {
  for (Element* element : Elements<Element>(list)) {
    if (test(element)) return true;
  }
  return false;
}

template <typename Tree>
Tree* copy_of(const Tree* tree) {
  return static_cast<Tree*>(copyObjectImpl(tree));
}

/// `mutate(node)` replaces each child of `node`.
template <typename Mutator>
Node* mutate_children(Node* node, Mutator mutate) {
  Node* (*call)(Node*, void*) = [](Node* child, void* context) -> Node* {
    return child != nullptr ? (*static_cast<Mutator*>(context))(child) : nullptr;
  };
  return mutate_expression_tree(node, call, &mutate);
}

/// Whether `test` holds for a direct part of an expression, a query or an entry of a range table.
template <typename Test>
bool any_child(Node* node, Test test) {
  bool (*call)(Node*, void*) = [](Node* child, void* context) {
    return child != nullptr && (*static_cast<Test*>(context))(child);
  };
  check_stack_depth();
  CHECK_FOR_INTERRUPTS();
  return walk_children(node, call, &test);
}

inline bool is_cast_function(Node* node) {
  if (!IsA(node, FuncExpr)) return false;
  const CoercionForm form = castNode(FuncExpr, node)->funcformat;
  return form == COERCE_EXPLICIT_CAST || form == COERCE_IMPLICIT_CAST;
}

/// The request, if a support function was asked to simplify a call; otherwise null.
SupportRequestSimplify* simplify_request(FunctionCallInfo fcinfo);

/// As getBaseType, but with no look-up for a built-in type, of which none is a domain.
inline Oid base_type(Oid type) { return type < FirstGenbkiObjectId ? type : getBaseType(type); }

/// The expression under any casts that change no bits.
Node* strip_relabels(Node* expression);

/// The expression under a type that has the same bits.
Node* relabel(Node* expression, Oid type);

Node* make_uuid(const Uuid& id);

Node* make_integer(int32 value);

Node* make_text(std::string_view text);

/// Null unless it is a constant other than NULL.
inline const Const* as_constant(Node* node) {
  return IsA(node, Const) && !castNode(Const, node)->constisnull ? castNode(Const, node) : nullptr;
}

/// `left op right`, with both sides as they are.
Node* make_operation(Oid op, Node* left, Node* right);

/// That of the type's default operator class.
Oid btree_family(Oid type);

/// The operator in the default btree family of `left`.
Oid default_operator(Oid left, Oid right, int strategy);

/// Whether this type has uuid's order under this btree family.
bool sorts_as_uuid(Oid family, Oid type);

/// The strategy of one of our comparison functions, from the end of its name: `_lt` to `_gt`.
/// Zero for any other.
int strategy_of_function(Oid function);

/// Whether `column op value` is a lower bound on the column.
constexpr bool is_lower(int strategy) { return strategy > BTEqualStrategyNumber; }

constexpr int commute_strategy(int strategy) { return BTMaxStrategyNumber + 1 - strategy; }

/// Whether the column is among those that the index can search by.
inline bool has_key(IndexOptInfo& index, Var& column) {
  for (int i = 0; i < index.nkeycolumns; ++i) {
    if (match_index_to_operand(as_node(&column), i, &index)) return true;
  }
  return false;
}

inline void set_cost_estimator(IndexOptInfo* index, amcostestimate_function estimator) {
  index->amcostestimate = reinterpret_cast<decltype(index->amcostestimate)>(estimator);
}

}  // namespace uuidx::pg
