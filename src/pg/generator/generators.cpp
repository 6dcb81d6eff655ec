// The generators that read the clock or only random bits, and this backend's state for them.
#include "pg/generator/generators.h"

#include "core/generators.h"
#include "pg/generator/random.h"
#include "pg/generator/settings.h"
#include "pg/generator/shared_state.h"
#include "pg/times.h"

extern "C" {
#include <miscadmin.h>
}

namespace uuidx::pg {
namespace {

constexpr std::int64_t kLoggedLeadSeconds = 5;

template <typename Version>
constinit Position own_position;

constinit V1Sequence own_v1;
std::uint64_t own_v1_node = 0;

template <typename Version>
[[gnu::always_inline]] inline Stamp advance() {
  Position& own = own_position<Version>;
  const Instant clock = read_clock();
  const Tick now = Version::tick_of(clock);
  const std::uint64_t random = random_word();

  if (scope_setting == kBackendScope) [[likely]] {
    const std::uint32_t resets = clock_resets->load(std::memory_order_relaxed);
    const Stamp next = next_stamp<Version>(own.after_resets(now, resets), now, random);
    if (next.tick > kMaxTick) refuse_time(Version::kVersion);
    own.move_to(next, resets);
  } else {
    advance_shared<Version>(own, now, random);
  }

  if (own.stamp.tick - now >= kLoggedLeadSeconds * Version::kTicksPerSecond) [[unlikely]] {
    // Read again: this process may only have been held up since its first reading.
    const Tick lead = own.stamp.tick - Version::tick_of(read_clock());
    if (lead >= kLoggedLeadSeconds * Version::kTicksPerSecond) {
      log_lead(lead / Version::kTicksPerSecond, clock.seconds);
    }
  }
  return own.stamp;
}

template <typename Version>
std::int64_t lead_in_micros() {
  const Tick shared = scope_setting == kClusterScope ? last_shared_tick<Version>() : 0;
  const Tick now = Version::tick_of(read_clock());
  const Tick last = std::max(shared, own_position<Version>.after_resets(now, *clock_resets).tick);
  return last > now ? Version::micros_of(last) - Version::micros_of(now) : 0;
}

}  // namespace

void forget_inherited_state() {
  random_pool.discard();
  own_v1_node = 0;
}

SQL_FUNCTION(uuidx_v7) { return to_datum(V7::pack(advance<V7>())); }

SQL_FUNCTION(uuidx_v6) { return to_datum(V6::pack(advance<V6>())); }

SQL_FUNCTION(uuidx_v4) {
  const std::uint64_t high = random_word();
  return to_datum(with_version(Uuid::from_words(high, random_word()), 4));
}

SQL_FUNCTION(uuidx_v7_shifted) {
  Stamp stamp = advance<V7>();
  const UnixMicros now = V7::micros_of(stamp.tick);
  const UnixMicros shifted = add_interval(to_timestamptz(now), PG_GETARG_DATUM(0));
  if (!holds<V7>(shifted)) refuse_time(7);
  stamp.tick = std::clamp<Tick>(shift_v7_tick(stamp.tick, shifted - now), 0, kMaxTick);
  return to_datum(V7::pack(stamp));
}

SQL_FUNCTION(uuidx_v1) {
  const std::optional<std::uint64_t> node = configured_node();
  if (node || scope_setting == kClusterScope) return to_datum(next_shared_v1(node));

  if (own_v1_node == 0) own_v1_node = random_node(random_word());
  const V1Time time = own_v1.next([] { return V6::tick_of(read_clock()); }, random_word());
  if (time.tick > kMaxTick) refuse_time(1);
  return to_datum(pack_v1(time.tick, join_clock_seq_and_node(time.clock_seq, own_v1_node)));
}

SQL_FUNCTION(uuidx_clock_lead) {
  auto* lead = static_cast<Interval*>(palloc0(sizeof(Interval)));
  lead->time = std::max(lead_in_micros<V6>(), lead_in_micros<V7>());
  PG_RETURN_INTERVAL_P(lead);
}

SQL_FUNCTION(uuidx_reset_clock) {
  if (!superuser()) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("must be superuser to reset the UUID generator's clock"));
  }
  reset_clock();
  PG_RETURN_VOID();
}

}  // namespace uuidx::pg
