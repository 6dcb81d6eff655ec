// UUIDs as points on a line, for sorting and for estimates.
#pragma once

#include "core/uuid.h"

namespace uuidx {

/// `a - b` as 128-bit integers, for `a >= b`.
constexpr Uuid difference(const Uuid& a, const Uuid& b) noexcept {
  return Uuid::from_words(a.high() - b.high() - (a.low() < b.low() ? 1 : 0), a.low() - b.low());
}

/// How far apart two values are. Subtracting first keeps the precision under a common prefix.
constexpr double distance(const Uuid& a, const Uuid& b) noexcept {
  const Uuid gap = a < b ? difference(b, a) : difference(a, b);
  return static_cast<double>(gap.high()) * 0x1p64 + static_cast<double>(gap.low());
}

/// A 64-bit sort key: if two keys differ, the values differ the same way.
///
/// Unlike the first 8 bytes, it skips whatever prefix a value shares with the pivot. Its first byte
/// says where they first differ and which is greater there; the value's next 56 bits follow.
constexpr std::uint64_t abbreviate(const Uuid& id, const Uuid& pivot) noexcept {
  int shared = 0;
  std::uint64_t rest = 0;  // from the first bit that differs
  if (const std::uint64_t differing = id.high() ^ pivot.high(); differing != 0) {
    shared = std::countl_zero(differing);
    rest = id.high() << shared | id.low() >> 1 >> (63 - shared);
  } else {
    // The last bit always counts as differing, which gives the pivot itself its place.
    const int shared_low = std::countl_zero((id.low() ^ pivot.low()) | 1);
    shared = 64 + shared_low;
    rest = id.low() << shared_low;
  }

  // Below the pivot, a longer prefix sorts later; above it, earlier. No branch on the side: random
  // values would mispredict it.
  const std::uint64_t above = 0 - (rest >> 63);
  return (static_cast<std::uint64_t>(shared) ^ above) << 56 | rest << 1 >> 8;
}

}  // namespace uuidx
