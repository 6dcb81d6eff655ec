// A CHECK of a key's version that gives the planner less than its author meant.
#pragma once

#include "pg/check/finding.h"

extern "C" {
#include <catalog/pg_constraint.h>
}

namespace uuidx::pg {

/// A quick test of a row of pg_constraint. An inherited copy is left to its original.
inline bool may_check_version(const FormData_pg_constraint& constraint) {
  return constraint.contype == CONSTRAINT_CHECK && constraint.conislocal;
}

std::optional<Problem> version_check_problem(Oid constraint);

}  // namespace uuidx::pg
