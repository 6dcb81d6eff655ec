// Uses of NULLIF that a dump does not restore as they are.
//
// NULLIF is printed without its operator. A restore has only pg_catalog on its search_path, takes
// the "=" of uuid, and so gives NULLIF the type uuid where it had uuidx. That matters where the
// value reaches a view's column, or an operator, function or cast that takes no uuid.
//
// IS DISTINCT FROM, CASE and JOIN ... USING lose our operator too, but no type depends on it.
#pragma once

#include "pg/check/definitions.h"
#include "pg/check/finding.h"

namespace uuidx::pg {

inline constexpr const char* kNullIfRemedy =
    "Define it again with the first argument of NULLIF cast to uuid, as in NULLIF(id::uuid, ...), "
    "and cast the result to uuidx if it must have that type.";

std::optional<Problem> null_if_problem(const Definition& definition);

/// Whether a restore calls one of our functions or operators for uuid in place of that for uuidx.
bool null_if_changes_a_call(const Definition& definition);

}  // namespace uuidx::pg
