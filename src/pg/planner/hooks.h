#pragma once

namespace uuidx::pg {

/// Installs the planner's hooks, and defines their setting.
void install_planner_hooks();

}  // namespace uuidx::pg
