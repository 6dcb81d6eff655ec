// The generators that all of a cluster's sessions share. Without preloading, each call fails.
#pragma once

#include <atomic>

#include "core/v1_sequence.h"
#include "pg/glue.h"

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

inline constinit std::atomic<std::uint32_t> private_resets{0};

/// Counts calls of uuidx_reset_clock(): those of all sessions, if the library is preloaded.
inline constinit std::atomic<std::uint32_t>* clock_resets = &private_resets;

void request_shared_state();

/// Moves `own` to a stamp after both it and every stamp that the cluster has handed out.
template <typename Version>
void advance_shared(Position& own, Tick now, std::uint64_t random);

template <typename Version>
Tick last_shared_tick();

/// With a random node unless one is given.
Uuid next_shared_v1(std::optional<std::uint64_t> node);

/// Makes every v6 and v7 generator in reach forget its lead over the clock.
void reset_clock();

/// Logs a lead of more than a few seconds: once a minute, for the cluster if that is in reach.
void log_lead(std::int64_t lead_seconds, std::int64_t clock_seconds);

}  // namespace uuidx::pg
