// Renewing the reservation: in a call that finds none, and from then on in a background worker.
//
// The worker only saves calls the wait. No promise rests on it, so it may die or never start.
#pragma once

#include "core/versions.h"

namespace uuidx::pg {

/// Renews the reservation or raises an error, and starts the worker unless it runs. The caller
/// holds `file_lock`.
void renew_in_call(Instant now);

}  // namespace uuidx::pg
