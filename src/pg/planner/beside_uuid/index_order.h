#pragma once

namespace uuidx::pg {

/// Lets an index on a uuidx column supply uuid's order too, as a merge join with a uuid needs.
void install_index_order_hook();

}  // namespace uuidx::pg
