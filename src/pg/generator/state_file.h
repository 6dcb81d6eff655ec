// The file in the data directory that reserves time for the shared generators.
#pragma once

#include "core/v1_sequence.h"
#include "pg/glue.h"

namespace uuidx::pg {

/// No value with a later tick than these has been handed out.
struct Reservation {
  Tick v6 = 0;
  Tick v7 = 0;
  V1History v1;
};

/// An empty reservation if the file is missing or of no use; the second is logged.
Reservation read_state_file();

/// Replaces the file atomically and durably, or raises an error with the cause.
void write_state_file(const Reservation& reservation);

}  // namespace uuidx::pg
