// The least that any generator of time-based UUIDs must do: read the clock into 16 fresh bytes.
#include <ctime>

#include "pg/glue.h"

extern "C" {
PG_MODULE_MAGIC;
}

SQL_FUNCTION(clock_bytes) {
  timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  auto* words = static_cast<std::int64_t*>(palloc(uuidx::kUuidSize));
  words[0] = now.tv_sec;
  words[1] = now.tv_nsec;
  return PointerGetDatum(words);
}
