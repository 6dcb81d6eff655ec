// Stored generated columns that hold the time of a key, and may not equal their expression.
#pragma once

#include "pg/check/finding.h"

namespace uuidx::pg {

/// For a row of pg_attrdef whose value depends on the session that writes the row. PostgreSQL
/// allows that, since it adds the cast to the column's type after its test for immutability.
std::optional<Problem> session_dependence_problem(Oid expression);

/// For a column whose type a command has just changed.
std::optional<Problem> changed_type_problem(const ObjectAddress& column);

}  // namespace uuidx::pg
