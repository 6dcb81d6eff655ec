// What each process keeps for itself between calls of the generators.
#pragma once

#include "core/v1_sequence.h"
#include "pg/generator/random.h"

extern "C" {
#include <port/atomics.h>
}

namespace uuidx::pg {

/// A backend's last stamp, and how many resets of the clock had happened by then.
struct Position {
  Stamp stamp;
  std::uint32_t resets = 0;

  // Only a lead is forgotten in a reset, so that a reset without one breaks no order.
  Stamp after_resets(Tick now, std::uint32_t resets_now) const {
    return resets != resets_now && stamp.tick > now ? Stamp{} : stamp;
  }

  // Word by word. A copy of the whole goes through a vector load, which stalls for 10 ns.
  void move_to(Stamp next, std::uint32_t resets_now) {
    stamp.tick = next.tick;
    stamp.tail = next.tail;
    resets = resets_now;
  }
};

template <typename Version>
inline constinit Position own_position;

inline constinit V1Sequence own_v1;
inline constinit std::uint64_t own_v1_node = 0;  // drawn at the first call

/// What sessions tell each other about the clock, in either scope.
struct ClockEvents {
  pg_atomic_uint32 resets;          // calls of uuidx_reset_clock()
  pg_atomic_uint32 lead_logged_at;  // the low bits of the clock's seconds
};

inline constinit ClockEvents own_clock_events{};

/// Those of all sessions, if the library is preloaded.
inline constinit ClockEvents* clock_events = &own_clock_events;

inline std::uint32_t count_resets() { return pg_atomic_read_u32(&clock_events->resets); }

/// Drops what a forked child must not share with its parent.
inline void forget_inherited_state() {
  random_pool.discard();
  own_v1_node = 0;
}

}  // namespace uuidx::pg
