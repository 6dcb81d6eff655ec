// This process's random bits.
#pragma once

#include "core/random_pool.h"
#include "pg/glue.h"

namespace uuidx::pg {

inline constinit RandomPool random_pool;

[[gnu::cold]] void refill_random_pool();

inline std::uint64_t random_word() {
  if (random_pool.empty()) [[unlikely]] {
    refill_random_pool();
  }
  return random_pool.take();
}

}  // namespace uuidx::pg
