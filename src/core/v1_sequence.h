// The time and clock sequence of successive v1 values.
#pragma once

#include <algorithm>

#include "core/versions.h"

namespace uuidx {

/// What must survive a restart for no pair of tick and clock sequence to come twice.
///
/// A clock sequence serves one rising run of ticks. When all 16,384 have served, they serve again,
/// but only for ticks above every earlier one.
struct V1History {
  Tick floor = 0;    // ticks up to here belong to earlier rounds of clock sequences
  Tick highest = 0;  // no later tick was handed out
  std::array<std::uint8_t, kClockSeqCount / 8> used{};

  constexpr bool has_used(int clock_seq) const noexcept {
    return (used[static_cast<std::size_t>(clock_seq / 8)] >> (clock_seq % 8) & 1) != 0;
  }

  friend constexpr bool operator==(const V1History&, const V1History&) noexcept = default;
};

struct V1Time {
  Tick tick;
  int clock_seq;
};

class V1Sequence {
 public:
  /// How far calls within one tick may borrow from the future: half a millisecond.
  static constexpr Tick kMaxLead = 5'000;

  constexpr V1Sequence() noexcept = default;
  constexpr explicit V1Sequence(const V1History& history) noexcept : history_(history) {}

  constexpr const V1History& history() const noexcept { return history_; }

  /// What the clock read in the latest call.
  constexpr Tick last_clock() const noexcept { return last_clock_; }

  /// `read_clock()` gives the present tick; `random` picks a new clock sequence if one is needed.
  template <typename Clock>
  V1Time next(Clock read_clock, std::uint64_t random) noexcept {
    // The standards ask an overrun generator to stall. A clock that stands still would make that
    // a hang, so the stall is bounded.
    constexpr int kMaxReadings = 64;
    Tick now = read_clock();
    for (int readings = 1; is_overrun(now) && now >= last_clock_ && readings < kMaxReadings;
         ++readings) {
      now = read_clock();
    }
    if (last_.clock_seq < 0 || now < last_clock_ || is_overrun(now)) start_run(random);

    last_clock_ = now;
    last_.tick = std::max(now, last_.tick + 1);
    history_.highest = std::max(history_.highest, last_.tick);
    return last_;
  }

 private:
  constexpr bool is_overrun(Tick now) const noexcept {
    return last_.tick >= std::max(now, history_.floor) + kMaxLead;
  }

  void start_run(std::uint64_t random) noexcept;

  V1History history_;
  V1Time last_{0, -1};
  Tick last_clock_ = 0;
};

}  // namespace uuidx
