// A generator's lead over a clock that went back.
#pragma once

#include "pg/glue.h"

namespace uuidx::pg {

inline constexpr std::int64_t kLoggedLeadSeconds = 5;

/// Logs this backend's lead if it is that long: once a minute, for the cluster if that is in reach.
template <typename Version>
[[gnu::cold]] void log_lead();

}  // namespace uuidx::pg
