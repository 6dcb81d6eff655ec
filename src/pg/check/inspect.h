// Which checks an object gets.
#pragma once

#include "pg/check/finding.h"

namespace uuidx::pg {

/// A fault breaks a dump, an upgrade or a query. Advice is no reason for a warning: a constraint
/// that is not yet validated is a usual step of a migration.
enum class Seek : std::uint8_t { faults, faults_and_advice };

/// A List of Finding.
List* inspect(const ObjectAddress& object, Seek seek);

}  // namespace uuidx::pg
