// Types and functions that pg_upgrade creates before something of ours that they need.
//
// pg_upgrade does not run CREATE EXTENSION. It creates our objects one by one among the user's, by
// kind: types, casts, functions, operators, operator classes, tables. What an object depends on is
// moved up before it. But PostgreSQL records no dependency on a cast, on the operator class behind
// a comparison of rows, or on an overload that only a restore chooses.
#pragma once

#include "pg/check/finding.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace uuidx::pg {

/// Whether it is a user's type that is made of others, and is no table's row type.
bool is_restored_early(const FormData_pg_type& type);

/// It remembers what it has found, since many types and functions can depend on the same objects.
class UpgradeOrderCheck {
 public:
  /// For a type or a function, with all that it depends on.
  std::optional<Problem> problem_of(const ObjectAddress& root);

 private:
  /// For an object, the one that has a problem among it and all that it depends on, if any has.
  using Culprits = HashMap<ObjectAddress, std::optional<ObjectAddress>>;

  Culprits among_types_;
  Culprits among_functions_;
};

}  // namespace uuidx::pg
