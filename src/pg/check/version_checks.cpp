#include "pg/check/version_checks.h"

#include "pg/check/definitions.h"
#include "pg/util/own_functions.h"
#include "pg/versions/versions_allowed.h"

namespace uuidx::pg {
namespace {

/// Null unless it calls a function, as each test of a version does.
Node* expression_of(Oid constraint) {
  const List* trees =
      trees_with(definition_of({ConstraintRelationId, constraint, 0}), {"{FUNCEXPR"});
  return trees != NIL ? as_node(linitial(trees)) : nullptr;
}

/// What the validated CHECKs of a table, or else of a domain, allow together.
VersionSet allowed_by_checks(Oid table, Oid domain, Node* key) {
  VersionSet allowed = VersionSet::all();
  for_each_validated_check(table, domain, [&](HeapTuple tuple, TupleDesc) {
    if (Node* check = expression_of(row_of<FormData_pg_constraint>(tuple).oid))
      allowed = allowed & versions_allowed(check, key);
  });
  return allowed;
}

VersionSet allowed_by_type(Oid type, int32 modifier) {
  if (type == uuidx_type() && is_defined_version(modifier)) return {modifier};
  const auto domain = cached_row<FormData_pg_type>(TYPEOID, type);
  if (!domain || domain->typtype != TYPTYPE_DOMAIN) return VersionSet::all();
  return allowed_by_checks(InvalidOid, type, as_node(makeNode(CoerceToDomainValue))) &
         allowed_by_type(domain->typbasetype, domain->typtypmod);
}

std::optional<Problem> problem_for_key(const FormData_pg_constraint& constraint, Node* check,
                                       Node* key) {
  const VersionSet meant = versions_selected(check, key);
  if (meant == VersionSet::all() || meant == VersionSet()) return {};  // as for "key IS NULL"

  // The column's type, or another constraint, may make up for it.
  const VersionSet assured = IsA(key, Var)
                                 ? allowed_by_checks(constraint.conrelid, InvalidOid, key) &
                                       allowed_by_type(exprType(key), exprTypmod(key))
                                 : allowed_by_type(constraint.contypid, -1);
  if (assured.is_within(meant)) return {};

  if (!meant.has(kNoVersion) && assured.has(kNoVersion) &&
      versions_allowed(check, key).has(kNoVersion)) {
    return Problem{
        "It lets in Nil, Max and other values without a version, for which it is NULL and not "
        "false. "
        "So the planner cannot rely on every key having a time.",
        "Write it with uuidx_has_version(), as in CHECK (uuidx_has_version(id, 7))."};
  }
  if (constraint.convalidated) return {};
  return Problem{
      "It is not validated, so the planner cannot rely on it.",
      "Validate it with VALIDATE CONSTRAINT. If it is NOT ENFORCED, drop it and add it again."};
}

}  // namespace

std::optional<Problem> version_check_problem(Oid constraint) {
  const auto row = cached_row<FormData_pg_constraint>(CONSTROID, constraint);
  Node* check = row && may_check_version(*row) ? expression_of(constraint) : nullptr;
  if (check == nullptr) return {};

  const List* keys = OidIsValid(row->conrelid) ? pull_var_clause(check, 0)
                                               : list_of(makeNode(CoerceToDomainValue));
  for (Node* key : Elements<Node>(keys)) {
    if (const auto problem = problem_for_key(*row, check, key)) return problem;
  }
  return {};
}

}  // namespace uuidx::pg
