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
/// It is `id - pivot` as a floating-point number, with a sign, 7 bits of exponent and 56 of
/// mantissa. Unlike the first 8 bytes, it skips whatever prefix a value shares with the pivot.
constexpr std::uint64_t abbreviate(const Uuid& id, const Uuid& pivot) noexcept {
  // No branch on the sign: random values would mispredict it. Flipping the bits of a negative
  // difference gives its magnitude less one, which sorts as well.
  const auto borrow = static_cast<std::uint64_t>(id.low() < pivot.low());
  const std::uint64_t below = static_cast<std::uint64_t>(id.high() < pivot.high()) |
                              (static_cast<std::uint64_t>(id.high() == pivot.high()) & borrow);
  const std::uint64_t flip = 0 - below;
  const std::uint64_t high = (id.high() - pivot.high() - borrow) ^ flip;
  const std::uint64_t low = (id.low() - pivot.low()) ^ flip;

  // Magnitudes under 2^56 are kept whole, with exponent 0.
  const int zeros = high != 0 ? std::countl_zero(high) : 64 + std::countl_zero(low);
  const int dropped = zeros < 72 ? 72 - zeros : 0;
  const std::uint64_t mantissa =
      dropped >= 64 ? high >> (dropped - 64) : low >> dropped | high << 1 << (63 - dropped);
  return (std::uint64_t{1} << 63 | static_cast<std::uint64_t>(dropped) << 56 | mantissa) ^ flip;
}

}  // namespace uuidx
