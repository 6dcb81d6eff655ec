// The keys that bound a span of time, for V6, V7 and ULIDs. A time before their range gives Nil,
// and one after it Max, so that comparisons with them stay right.
#pragma once

#include <algorithm>

#include "core/versions.h"

namespace uuidx {

/// The lowest valid UUID whose time_of() is `time` rounded down.
template <typename Version>
constexpr Uuid lowest_at(UnixMicros time) noexcept {
  if (!holds<Version>(time)) return time < Version::kFirstMicros ? kNil : kMax;
  return pack_sorted(Version::kVersion, Version::tick_at(time - time % Version::kResolution), 0);
}

/// The highest valid UUID whose time_of() is `time` rounded down.
template <typename Version>
constexpr Uuid highest_at(UnixMicros time) noexcept {
  if (!holds<Version>(time)) return lowest_at<Version>(time);
  const Tick next = Version::tick_at(time - time % Version::kResolution + Version::kResolution);
  return pack_sorted(Version::kVersion, std::min(next - 1, kMaxTick), UINT64_MAX);
}

/// The lowest value whose ulid_time_of() is `time` rounded down.
constexpr Uuid lowest_ulid_at(UnixMicros time) noexcept {
  if (!holds<V7>(time)) return lowest_at<V7>(time);
  return Uuid::from_words(static_cast<std::uint64_t>(time / 1000) << 16, 0);
}

/// The highest value whose ulid_time_of() is `time` rounded down.
constexpr Uuid highest_ulid_at(UnixMicros time) noexcept {
  if (!holds<V7>(time)) return lowest_at<V7>(time);
  return Uuid::from_words(lowest_ulid_at(time).high() | low_bits(16), UINT64_MAX);
}

/// For each `id` of the version, `id >= bound` exactly when `time_of(id) >= time`; or, with
/// `after`, when `time_of(id) > time`.
template <typename Version>
constexpr Uuid time_bound(UnixMicros time, bool after) noexcept {
  if (!holds<Version>(time)) return lowest_at<Version>(time);
  return lowest_at<Version>(time + Version::kResolution - (after ? 0 : 1));
}

}  // namespace uuidx
