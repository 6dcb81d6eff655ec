// The rules by which a cluster's generators reserve time on disk before they hand it out.
#pragma once

#include <algorithm>

#include "core/v1_sequence.h"

namespace uuidx {

/// What the disk holds. No value with a later tick than these has been handed out.
struct Reservation {
  Tick v6 = 0;
  Tick v7 = 0;
  V1History v1;

  friend constexpr bool operator==(const Reservation&, const Reservation&) noexcept = default;
};

/// How far ahead of the clock a renewal reserves, and so the longest wait after a crash.
inline constexpr int kReservedMillis = 2'000;

/// How often reservations in use must be reviewed, besides after each renewal.
inline constexpr int kReviewMillis = 250;

/// How long a renewal may take before a call has to wait for it.
inline constexpr int kSlowestWriteMillis = 1'000;

/// For how long after its last call a generator's reservation is renewed.
inline constexpr int kInUseMillis = 10'000;

template <typename Version>
constexpr Tick ticks_in(int millis) noexcept {
  return millis * (Version::kTicksPerSecond / 1000);
}

/// The ticks that one generator may hand out without a write. `last` is its highest so far.
template <typename Version>
class Lease {
 public:
  constexpr bool covers(Tick tick) const noexcept { return tick <= until_; }

  constexpr void note_call(Tick now) noexcept { called_at_ = now; }

  constexpr bool is_in_use(Tick now) const noexcept {
    return called_at_ > now - ticks_in<Version>(kInUseMillis);
  }

  constexpr bool is_due(Tick last, Tick now) const noexcept {
    return until_ < reach(last + ticks_in<Version>(1) / 2,
                          now + ticks_in<Version>(kSlowestWriteMillis + kReviewMillis));
  }

  /// What to write. A generator that leads the clock barely moves, and reserves only a millisecond
  /// ahead of itself, so that crashes do not add to its lead. Calls go on during the write, so a
  /// renewal never takes back what they may use.
  constexpr Tick renewal(Tick last, Tick now) const noexcept {
    return std::max(until_,
                    reach(last + ticks_in<Version>(1), now + ticks_in<Version>(kReservedMillis)));
  }

  /// Once the disk has `until`. A lease that has ended begins again only with a call.
  constexpr void grant(Tick until) noexcept {
    if (called_at_ != kNever) until_ = until;
  }

  constexpr void end() noexcept { *this = {}; }

  /// Ends a lease that is out of use, so that the next call finds that out at once, and not a later
  /// one. Returns whether it goes on.
  constexpr bool review(Tick now) noexcept {
    called_at_ = std::min(called_at_, now);  // the clock may have stepped back
    if (!is_in_use(now)) end();
    return called_at_ != kNever;
  }

 private:
  static constexpr Tick kNever = INT64_MIN;

  static constexpr Tick reach(Tick by_last, Tick by_clock) noexcept {
    return std::min(std::max(by_last, by_clock), kMaxTick);
  }

  Tick until_ = kNever;
  Tick called_at_ = kNever;
};

/// How many microseconds a starting server waits, so that its first values do not lead the clock.
/// A tick further ahead than a renewal reserves shows that the clock went back: no wait mends that.
template <typename Version>
constexpr std::int64_t micros_until(Tick reserved, Instant now) noexcept {
  const Tick ahead = reserved - Version::tick_of(now);
  if (ahead <= 0 || ahead > ticks_in<Version>(kReservedMillis)) return 0;
  return ahead * 1'000'000 / Version::kTicksPerSecond;
}

constexpr std::int64_t micros_until_end(const Reservation& reservation, Instant now) noexcept {
  return std::max(micros_until<V6>(reservation.v6, now), micros_until<V7>(reservation.v7, now));
}

}  // namespace uuidx
