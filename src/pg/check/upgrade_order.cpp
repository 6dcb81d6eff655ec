#include "pg/check/upgrade_order.h"

#include "pg/check/definitions.h"
#include "pg/check/null_ifs.h"
#include "pg/check/row_comparisons.h"
#include "pg/util/expressions.h"

extern "C" {
#include <access/transam.h>
#include <catalog/dependency.h>
#include <catalog/pg_attrdef.h>
#include <catalog/pg_cast.h>
#include <catalog/pg_constraint.h>
#include <catalog/pg_operator.h>
#include <catalog/pg_proc.h>
#include <catalog/pg_rewrite.h>
#include <parser/parse_coerce.h>
#include <utils/syscache.h>
}

namespace uuidx::pg {
namespace {

bool is_our_cast(Node* value, Node* result) {
  const Oid source = getBaseType(exprType(value));
  const Oid target = getBaseType(exprType(result));
  return source != target &&
         is_ours(CastRelationId,
                 GetSysCacheOid2(CASTSOURCETARGET, Anum_pg_cast_oid, ObjectIdGetDatum(source),
                                 ObjectIdGetDatum(target)));
}

struct Operands {
  bool left_is_uuidx = false;
  bool both_are_uuidx = false;
};

/// All false for an operator that is not ours, or is one for times.
Operands operands_of(Oid op) {
  if (!is_ours(OperatorRelationId, op)) return {};
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  op_input_types(op, &left, &right);
  const bool is_uuidx = left != UUIDOID && TypeCategory(left) != TYPCATEGORY_DATETIME;
  return {is_uuidx, is_uuidx && left == right};
}

/// Whether the test holds for a column in a comparison of rows.
bool has_column(const List* operators, bool Operands::*test) {
  const ListCell* cell = nullptr;
  foreach (cell, operators) {
    if (operands_of(lfirst_oid(cell)).*test) return true;
  }
  return false;
}

/// An operator that is not printed comes back as that of uuid, with casts to it.
bool hides_our_operator(Node* node) {
  if (IsA(node, DistinctExpr) || IsA(node, NullIfExpr) || IsA(node, OpExpr)) {
    const auto* comparison = reinterpret_cast<const OpExpr*>(node);
    return (!IsA(node, OpExpr) ||
            IsA(strip_implicit_coercions(as_node(linitial(comparison->args))), CaseTestExpr)) &&
           operands_of(comparison->opno).left_is_uuidx;
  }
  const List* operators = row_operators(node);
  return !begins_with_ours(operators) && has_column(operators, &Operands::left_is_uuidx);
}

/// What the node casts, or null.
Node* cast_operand(Node* node) {
  if (IsA(node, RelabelType)) return as_node(castNode(RelabelType, node)->arg);
  if (IsA(node, CoerceToDomain)) return as_node(castNode(CoerceToDomain, node)->arg);
  return is_cast_function(node) ? as_node(linitial(castNode(FuncExpr, node)->args)) : nullptr;
}

bool needs_our_cast(Node* node) {
  Node* operand = cast_operand(node);
  return (operand != nullptr && is_our_cast(operand, node)) || hides_our_operator(node) ||
         any_child(node, needs_our_cast);
}

/// Our other operators belong to their family alone, on which a comparison of rows does depend.
bool needs_our_class(Node* node) {
  const List* operators = row_operators(node);
  return (begins_with_ours(operators) && has_column(operators, &Operands::both_are_uuidx)) ||
         any_child(node, needs_our_class);
}

/// For something that is created as early as the types, or else as the functions.
std::optional<Problem> problem_of_part(const ObjectAddress& part, bool before_casts) {
  if (!before_casts && !uses_our_operators(part)) return {};
  const Definition definition = definition_of(part);
  const auto needs = [&](bool (*test)(Node*), std::initializer_list<const char*> marks) {
    List* trees = trees_with(definition, marks);
    return trees != NIL && test(as_node(trees));
  };
  const auto problem = [&](const char* verb, const char* what, const char* remedy) {
    const char* name = name_of(definition.shown_as(part));
    return Problem{psprintf("pg_upgrade %s at it, though a dump restores: %s is created before %s.",
                            verb, name != nullptr ? name : "a part of it", what),
                   remedy};
  };

  if (before_casts && needs(needs_our_cast, {"{"})) {
    return problem("stops", "a cast of uuidx that it needs",
                   "Base a domain on uuid, or move its default or constraint to the columns. Or "
                   "remove the expression before pg_upgrade, and put it back afterwards.");
  }
  if (needs(needs_our_class, {kRowComparisonMark, kRowTestMark})) {
    return problem("stops", "the operator class that its comparison of rows needs", kRowRemedy);
  }
  if (null_if_changes_a_call(definition)) {
    return problem("can stop",
                   "an operator or function that takes the uuid which its NULLIF becomes",
                   kNullIfRemedy);
  }
  return {};
}

bool is_validated_check(Oid constraint) {
  const auto row = cached_row<FormData_pg_constraint>(CONSTROID, constraint);
  return row && row->contype == CONSTRAINT_CHECK && row->convalidated;
}

/// Whether the dependent is created in the same command as the object that it depends on.
bool is_part(const ObjectAddress& dependent, char dependency) {
  if (dependency == DEPENDENCY_NORMAL) return false;
  switch (dependent.classId) {
    case AttrDefaultRelationId: return true;
    case ConstraintRelationId: return is_validated_check(dependent.objectId);
    case RewriteRelationId: return dependency == DEPENDENCY_INTERNAL;
    case RelationRelationId: return get_rel_relkind(dependent.objectId) == RELKIND_COMPOSITE_TYPE;
    default: return false;
  }
}

}  // namespace

bool is_restored_early(const FormData_pg_type& type) {
  if (type.oid < FirstNormalObjectId) return false;
  return type.typtype == TYPTYPE_DOMAIN || type.typtype == TYPTYPE_RANGE ||
         (type.typtype == TYPTYPE_COMPOSITE &&
          get_rel_relkind(type.typrelid) == RELKIND_COMPOSITE_TYPE);
}

std::optional<Problem> upgrade_order_problem(const ObjectAddress& root) {
  const bool is_type = root.classId == TypeRelationId;
  if (is_type) {
    const auto type = cached_row<FormData_pg_type>(TYPEOID, root.objectId);
    if (!type || !is_restored_early(*type)) return {};
  } else if (root.classId != ProcedureRelationId) {
    return {};
  }

  const List* catalogs = lappend_oid(catalogs_of_definitions(), RelationRelationId);
  ObjectQueue early;
  early.add(root);
  while (const ObjectAddress* object = early.next()) {
    if (!list_member_oid(catalogs, object->classId) || is_ours(object->classId, object->objectId))
      continue;
    if (const auto problem = problem_of_part(*object, is_type)) return problem;
    for_each_reference(*object, [&](const ObjectAddress& used) { early.add(used); });
    for_each_dependent(*object, [&](const ObjectAddress& dependent, HeapTuple tuple) {
      if (is_part(dependent, row_of<FormData_pg_depend>(tuple).deptype)) early.add(dependent);
    });
  }
  return {};
}

}  // namespace uuidx::pg
