// Which checks an object gets.
#pragma once

#include "pg/check/clashes.h"
#include "pg/check/upgrade_order.h"

namespace uuidx::pg {

/// A fault breaks a dump, an upgrade, a query or stored values. Advice is no reason for a warning:
/// a constraint that is not yet validated is a usual step of a migration.
enum class Seek : std::uint8_t { faults, faults_and_advice };

/// For one look at the catalogs: what it learns from one object serves the next.
class Inspector {
 public:
  explicit Inspector(Seek seek) : seek_(seek) {}

  /// A List of Finding.
  List* inspect(const ObjectAddress& object);

 private:
  Seek seek_;
  UpgradeOrderCheck upgrade_order_;
  FunctionClashCheck function_clash_;
};

}  // namespace uuidx::pg
