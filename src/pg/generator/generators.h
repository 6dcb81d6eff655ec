#pragma once

namespace uuidx::pg {

/// Drops what a forked child must not share with its parent.
void forget_inherited_state();

}  // namespace uuidx::pg
