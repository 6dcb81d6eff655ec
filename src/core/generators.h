// The step from one v6 or v7 to the next.
#pragma once

#include <algorithm>

#include "core/versions.h"

namespace uuidx {

inline constexpr int kFreshBits = 48;

/// The stamp after `last`, for the clock reading `now` and 64 random bits.
///
/// A new tick gets a random tail. The same or an earlier one adds a random step to the last tail
/// (RFC 9562 method 2), and only an overflow moves the tick: once in some thousand calls, so no
/// rate of calls outruns the clock. The caller refuses a tick above `kMaxTick`.
template <typename Version>
constexpr Stamp next_stamp(Stamp last, Tick now, std::uint64_t random) noexcept {
  constexpr std::uint64_t kMaxTail = low_bits(Version::kTailBits);
  const std::uint64_t stepped = last.tail + 1 + (random & low_bits(kFreshBits));
  const auto carry = static_cast<Tick>(stepped >> Version::kTailBits);
  const Tick tick = std::max(now, last.tick + carry);

  // No branch: in a burst, about every other call meets a new tick.
  const std::uint64_t same_tick = 0 - static_cast<std::uint64_t>(tick == last.tick);
  return {tick, (stepped & same_tick) | (random & kMaxTail & ~same_tick)};
}

/// A v7 tick moved by some microseconds. One shift moves all ticks equally, which keeps their
/// order.
constexpr Tick shift_v7_tick(Tick tick, std::int64_t micros) noexcept {
  return tick + (micros < 0 ? -V7::tick_at(-micros) : V7::tick_at(micros));
}

}  // namespace uuidx
