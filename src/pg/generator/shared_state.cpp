#include "pg/generator/shared_state.h"

#include <new>

#include "core/generators.h"
#include "pg/generator/random.h"
#include "pg/generator/state_file.h"
#include "pg/times.h"

extern "C" {
#include <miscadmin.h>
#include <storage/ipc.h>
#include <storage/lwlock.h>
#include <storage/shmem.h>
#include <storage/spin.h>
}

namespace uuidx::pg {
namespace {

constexpr const char* kName = "uuidx";

struct alignas(PG_CACHE_LINE_SIZE) Generator {
  slock_t spinlock{};  // guards the other two; never held over a call
  Stamp last;
  Tick reserved = 0;  // never more than the file has
};

// The padding keeps what every call reads off the cache lines that calls write.
struct Shared {  // NOLINT(clang-analyzer-optin.performance.Padding)
  Generator v6;
  Generator v7;
  std::atomic<std::uint32_t> resets{0};
  std::atomic<std::int64_t> lead_logged_at{0};
  LWLock* lock = nullptr;  // guards the file and all below

  alignas(PG_CACHE_LINE_SIZE) Reservation saved;
  V1Sequence v1;
  std::uint64_t v1_node = 0;
};

Shared* shared = nullptr;
shmem_request_hook_type next_request_hook = nullptr;
shmem_startup_hook_type next_startup_hook = nullptr;

Shared& require_shared() {
  if (shared == nullptr) [[unlikely]] {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("the shared UUID generator is not available"),
            errdetail("uuidx.scope = cluster needs it, and so does any uuidx.node but random."),
            errhint("Add uuidx to shared_preload_libraries, and restart the server."));
  }
  return *shared;
}

template <typename Version>
Generator& generator_of(Shared& state) {
  return Version::kVersion == 6 ? state.v6 : state.v7;
}

// A second ahead of the clock. A generator that leads the clock barely moves, and reserves only a
// millisecond ahead of itself, so that restarts do not add to its lead.
template <typename Version>
Tick reserve_until(Tick needed, Tick now) {
  constexpr Tick kSecond = Version::kTicksPerSecond;
  return std::min(std::max(now + kSecond, needed + kSecond / 1000), kMaxTick);
}

void save(Shared& state, const Reservation& reservation) {
  write_state_file(reservation);
  state.saved = reservation;
}

template <typename Version>
[[gnu::cold]] void extend_reservation(Shared& state, Tick now) {
  Generator& generator = generator_of<Version>(state);
  LWLockAcquire(state.lock, LW_EXCLUSIVE);
  SpinLockAcquire(&generator.spinlock);
  const Tick needed = std::max(now, generator.last.tick + 1);
  const bool still_needed = needed > generator.reserved;
  SpinLockRelease(&generator.spinlock);

  if (still_needed) {
    const Tick until = reserve_until<Version>(needed, now);
    Reservation reservation = state.saved;
    (Version::kVersion == 6 ? reservation.v6 : reservation.v7) = until;
    save(state, reservation);
    SpinLockAcquire(&generator.spinlock);
    generator.reserved = until;
    SpinLockRelease(&generator.spinlock);
  }
  LWLockRelease(state.lock);
}

// Returns how many microseconds of an ordinary reservation are still to run.
template <typename Version>
long resume(Generator& generator, Tick reserved) {
  SpinLockInit(&generator.spinlock);
  generator.reserved = reserved;
  generator.last = {reserved, low_bits(Version::kTailBits)};
  const Tick ahead = reserved - Version::tick_of(read_clock());
  if (ahead <= 0 || ahead > Version::kTicksPerSecond) return 0;
  return static_cast<long>(ahead * USECS_PER_SEC / Version::kTicksPerSecond);
}

void request_memory() {
  if (next_request_hook != nullptr) next_request_hook();
  RequestAddinShmemSpace(sizeof(Shared));
  RequestNamedLWLockTranche(kName, 1);
}

// Runs at each start, and again after a crash.
void attach_memory() {
  if (next_startup_hook != nullptr) next_startup_hook();
  bool found = false;
  LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
  shared = static_cast<Shared*>(ShmemInitStruct(kName, sizeof(Shared), &found));
  LWLockRelease(AddinShmemInitLock);
  clock_resets = &shared->resets;
  if (found) return;

  new (shared) Shared;
  shared->lock = &GetNamedLWLockTranche(kName)->lock;
  shared->saved = read_state_file();
  shared->v1 = V1Sequence(shared->saved.v1);

  // After a quick restart the first values would lead the clock. Calls must not wait, so the
  // start does, for a second at most.
  pg_usleep(
      std::max(resume<V6>(shared->v6, shared->saved.v6), resume<V7>(shared->v7, shared->saved.v7)));
}

// With nothing reserved, other callers queue for the lock that the resetting one holds.
void withdraw_reservation(Generator& generator) {
  SpinLockAcquire(&generator.spinlock);
  generator.reserved = 0;
  SpinLockRelease(&generator.spinlock);
}

void forget_lead(Generator& generator, Tick now) {
  SpinLockAcquire(&generator.spinlock);
  if (generator.last.tick > now) generator.last = {now, 0};
  SpinLockRelease(&generator.spinlock);
}

}  // namespace

void request_shared_state() {
  next_request_hook = shmem_request_hook;
  shmem_request_hook = request_memory;
  next_startup_hook = shmem_startup_hook;
  shmem_startup_hook = attach_memory;
}

template <typename Version>
void advance_shared(Position& own, Tick now, std::uint64_t random) {
  Shared& state = require_shared();
  Generator& generator = generator_of<Version>(state);
  for (;;) {
    SpinLockAcquire(&generator.spinlock);
    // A session that was in backend scope may be ahead, unless a reset has cancelled its lead.
    const std::uint32_t resets = state.resets.load(std::memory_order_relaxed);
    const Stamp own_last = own.after_resets(now, resets);
    if (generator.last < own_last) generator.last = own_last;
    const Stamp next = next_stamp<Version>(generator.last, now, random);
    const bool reserved = next.tick <= generator.reserved;
    if (reserved) generator.last = next;
    SpinLockRelease(&generator.spinlock);

    if (reserved) [[likely]] {
      own.move_to(next, resets);
      return;
    }
    if (next.tick > kMaxTick) refuse_time(Version::kVersion);
    extend_reservation<Version>(state, now);
  }
}
template void advance_shared<V6>(Position&, Tick, std::uint64_t);
template void advance_shared<V7>(Position&, Tick, std::uint64_t);

template <typename Version>
Tick last_shared_tick() {
  Generator& generator = generator_of<Version>(require_shared());
  SpinLockAcquire(&generator.spinlock);
  const Tick tick = generator.last.tick;
  SpinLockRelease(&generator.spinlock);
  return tick;
}
template Tick last_shared_tick<V6>();
template Tick last_shared_tick<V7>();

Uuid next_shared_v1(std::optional<std::uint64_t> node) {
  Shared& state = require_shared();
  const std::uint64_t random = random_word();

  // The clock is read under the lock: readings that arrived out of order would look like a clock
  // that stepped back.
  LWLockAcquire(state.lock, LW_EXCLUSIVE);
  if (state.v1_node == 0) state.v1_node = random_node(random_word());
  const V1Time time = state.v1.next([] { return V6::tick_of(read_clock()); }, random);
  if (time.tick > kMaxTick) refuse_time(1);

  const V1History& history = state.v1.history();
  const V1History& saved = state.saved.v1;
  if (time.tick > saved.highest || !saved.has_used(time.clock_seq) ||
      saved.floor != history.floor) {
    Reservation reservation = state.saved;
    reservation.v1 = history;
    reservation.v1.highest = std::max(history.highest, reserve_until<V6>(time.tick, time.tick));
    save(state, reservation);
  }
  const std::uint64_t low = join_clock_seq_and_node(time.clock_seq, node.value_or(state.v1_node));
  LWLockRelease(state.lock);
  return pack_v1(time.tick, low);
}

void reset_clock() {
  if (shared == nullptr) {
    ++private_resets;
    return;
  }
  LWLockAcquire(shared->lock, LW_EXCLUSIVE);
  withdraw_reservation(shared->v6);
  withdraw_reservation(shared->v7);

  // The file comes first: if it cannot be written, nothing is forgotten.
  const Instant now = read_clock();
  Reservation reservation = shared->saved;
  reservation.v6 = std::min(reservation.v6, V6::tick_of(now));
  reservation.v7 = std::min(reservation.v7, V7::tick_of(now));
  save(*shared, reservation);

  ++shared->resets;
  forget_lead(shared->v6, V6::tick_of(now));
  forget_lead(shared->v7, V7::tick_of(now));
  LWLockRelease(shared->lock);
}

void log_lead(std::int64_t lead_seconds, std::int64_t clock_seconds) {
  static constinit std::atomic<std::int64_t> logged_by_backend_at{0};
  std::atomic<std::int64_t>& logged_at =
      shared != nullptr ? shared->lead_logged_at : logged_by_backend_at;
  std::int64_t last = logged_at.load(std::memory_order_relaxed);
  if (std::abs(clock_seconds - last) < SECS_PER_MINUTE ||
      !logged_at.compare_exchange_strong(last, clock_seconds)) {
    return;
  }
  ereport(LOG_SERVER_ONLY,
          errmsg("the UUID generator is %lld seconds ahead of the clock",
                 static_cast<long long>(lead_seconds)),
          errdetail("The clock went back. New UUIDs keep their order, but not the right time."),
          errhint("If the clock was wrongly ahead before, call uuidx_reset_clock()."),
          errhidestmt(true));
}

}  // namespace uuidx::pg
