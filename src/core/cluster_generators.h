// The generators that many processes share, and which hand out only what the disk has reserved.
//
// This class neither reads the clock nor writes. A write has three steps: a `plan_` method says
// what to write, the caller writes it durably, and then tells a `commit_` method. A failed write is
// simply not committed. Only one process at a time may be in these steps or in review(); the calls
// of others go on meanwhile.
#pragma once

#include "core/generators.h"
#include "core/reservation.h"

namespace uuidx {

/// A value that may be handed out only if it is reserved.
template <typename Value>
struct Drawn {
  Value value;
  bool is_reserved;
};

/// What the reservation needs, in rising urgency.
enum class Upkeep : std::uint8_t { unused, fresh, due };

/// Holds a lock to the end of its scope.
template <typename Lock>
class Held {
 public:
  explicit Held(Lock& lock) noexcept : lock_(lock) { lock_.lock(); }
  Held(const Held&) = delete;
  ~Held() { lock_.unlock(); }

 private:
  Lock& lock_;
};

/// Both kinds of lock have lock() and unlock(). A `StampLock` is held for a few instructions, and a
/// `V1Lock` also while the clock is read.
template <typename StampLock, typename V1Lock>
class ClusterGenerators {
 public:
  explicit ClusterGenerators(const Reservation& saved) noexcept : v1_(saved.v1), saved_(saved) {
    v6_.last = {saved.v6, low_bits(V6::kTailBits)};
    v7_.last = {saved.v7, low_bits(V7::kTailBits)};
  }

  /// A stamp after all earlier ones, and after `own_last()`, which is called under the lock. If it
  /// is not reserved, renew and draw again with the same `now`.
  template <typename Version, typename OwnLast>
  Drawn<Stamp> draw(Tick now, std::uint64_t random, OwnLast own_last) noexcept {
    Sorted<Version>& generator = sorted<Version>();
    const Held held(generator.lock);
    if (const Stamp own = own_last(); generator.last < own) generator.last = own;
    generator.lease.note_call(now);
    const Stamp next = next_stamp<Version>(generator.last, now, random);
    const bool is_reserved = generator.lease.covers(next.tick);
    if (is_reserved) generator.last = next;
    return {next, is_reserved};
  }

  template <typename Version>
  Tick last_tick() noexcept {
    const Held held(sorted<Version>().lock);
    return sorted<Version>().last.tick;
  }

  /// The clock is read under the lock: readings that arrived out of order would look like a clock
  /// that stepped back. If the time is not reserved, any renewal planned after this reserves it.
  template <typename Clock>
  Drawn<V1Time> draw_v1(Clock read_clock, std::uint64_t random) noexcept {
    const Held held(v1_lock_);
    const V1Time time = v1_.next(read_clock, random);
    v1_lease_.note_call(v1_.last_clock());
    return {time, has_saved(time)};
  }

  bool is_reserved(V1Time time) noexcept {
    const Held held(v1_lock_);
    return has_saved(time);
  }

  /// The first candidate that anyone has offered.
  std::uint64_t agree_on_node(std::uint64_t candidate) noexcept {
    const Held held(v1_lock_);
    if (v1_node_ == 0) v1_node_ = candidate;
    return v1_node_;
  }

  Upkeep review(Instant now) noexcept {
    const Upkeep sorted = std::max(review(v6_, now), review(v7_, now));
    const Held held(v1_lock_);
    return std::max(sorted, review(v1_lease_, v1_.history().highest, V6::tick_of(now)));
  }

  /// One write serves all generators in use.
  Reservation plan_renewal(Instant now) noexcept {
    const Tick v6 = renewal(v6_, saved_.v6, now);
    const Tick v7 = renewal(v7_, saved_.v7, now);
    const Held held(v1_lock_);
    V1History v1 = v1_.history();
    if (v1_lease_.is_in_use(V6::tick_of(now))) {
      v1.highest = v1_lease_.renewal(v1.highest, V6::tick_of(now));
    }
    v1.highest = std::max(v1.highest, saved_.v1.highest);
    return {v6, v7, v1};
  }

  void commit_renewal(const Reservation& written) noexcept {
    grant(v6_, written.v6);
    grant(v7_, written.v7);
    const Held held(v1_lock_);
    v1_lease_.grant(written.v1.highest);
    saved_ = written;
  }

  /// A reset forgets v6's and v7's lead over the clock. It begins here: until the next renewal, no
  /// stamp is reserved. The clock is read after this, so that no value lies between it and the
  /// plan.
  void begin_reset() noexcept {
    end_lease(v6_);
    end_lease(v7_);
  }

  Reservation plan_reset(Instant now) const noexcept {
    return {std::min(saved_.v6, V6::tick_of(now)), std::min(saved_.v7, V7::tick_of(now)),
            saved_.v1};
  }

  void commit_reset(const Reservation& written, Instant now) noexcept {
    forget_lead(v6_, now);
    forget_lead(v7_, now);
    saved_.v6 = written.v6;
    saved_.v7 = written.v7;
  }

  /// The reservation without its unused part. Only for when all callers have ended in good order:
  /// this takes no lock.
  Reservation plan_stop() const noexcept {
    Reservation used{std::min(saved_.v6, v6_.last.tick), std::min(saved_.v7, v7_.last.tick),
                     saved_.v1};
    used.v1.highest = std::min(used.v1.highest, v1_.history().highest);
    return used;
  }

  const Reservation& saved() const noexcept { return saved_; }

 private:
  static constexpr std::size_t kCacheLineSize = 128;

  template <typename Version>
  struct alignas(kCacheLineSize) Sorted {
    StampLock lock;
    Stamp last;
    Lease<Version> lease;
  };

  template <typename Version>
  Sorted<Version>& sorted() noexcept {
    if constexpr (Version::kVersion == 6) {
      return v6_;
    } else {
      return v7_;
    }
  }

  // A clock sequence that the disk has from an earlier round may be missing from a write under way.
  bool has_saved(V1Time time) const noexcept {
    return v1_lease_.covers(time.tick) && saved_.v1.has_used(time.clock_seq) &&
           saved_.v1.floor == v1_.history().floor;
  }

  template <typename Version>
  static Upkeep review(Lease<Version>& lease, Tick last, Tick now) noexcept {
    if (!lease.review(now)) return Upkeep::unused;
    return lease.is_due(last, now) ? Upkeep::due : Upkeep::fresh;
  }

  template <typename Version>
  static Upkeep review(Sorted<Version>& generator, Instant now) noexcept {
    const Held held(generator.lock);
    return review(generator.lease, generator.last.tick, Version::tick_of(now));
  }

  template <typename Version>
  static Tick renewal(Sorted<Version>& generator, Tick saved, Instant now) noexcept {
    const Tick tick = Version::tick_of(now);
    const Held held(generator.lock);
    return generator.lease.is_in_use(tick) ? generator.lease.renewal(generator.last.tick, tick)
                                           : saved;
  }

  template <typename Version>
  static void grant(Sorted<Version>& generator, Tick until) noexcept {
    const Held held(generator.lock);
    generator.lease.grant(until);
  }

  template <typename Version>
  static void end_lease(Sorted<Version>& generator) noexcept {
    const Held held(generator.lock);
    generator.lease.end();
  }

  template <typename Version>
  static void forget_lead(Sorted<Version>& generator, Instant now) noexcept {
    const Tick tick = Version::tick_of(now);
    const Held held(generator.lock);
    if (generator.last.tick > tick) generator.last = {tick, 0};
  }

  Sorted<V6> v6_;
  Sorted<V7> v7_;

  V1Lock v1_lock_;  // guards all below; the writing process may read `saved_` without it
  Lease<V6> v1_lease_;
  std::uint64_t v1_node_ = 0;
  V1Sequence v1_;
  Reservation saved_;
};

}  // namespace uuidx
