// The 128-bit value, and the fields that every UUID has.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace uuidx {

inline constexpr std::size_t kUuidSize = 16;

constexpr std::uint64_t low_bits(int count) noexcept { return (std::uint64_t{1} << count) - 1; }

/// Swaps between this machine's byte order and the network's.
constexpr std::uint64_t network_order(std::uint64_t word) noexcept {
  return std::endian::native == std::endian::little ? __builtin_bswap64(word) : word;
}

/// Sixteen bytes in network order, as PostgreSQL's `uuid` stores them.
struct Uuid {
  std::array<std::uint8_t, kUuidSize> bytes{};

  static Uuid from_bytes(const void* data) noexcept {
    Uuid id;
    std::memcpy(id.bytes.data(), data, kUuidSize);
    return id;
  }

  static constexpr Uuid from_words(std::uint64_t high, std::uint64_t low) noexcept {
    return std::bit_cast<Uuid>(Words{network_order(high), network_order(low)});
  }

  constexpr std::uint64_t high() const noexcept {
    return network_order(std::bit_cast<Words>(bytes)[0]);
  }

  constexpr std::uint64_t low() const noexcept {
    return network_order(std::bit_cast<Words>(bytes)[1]);
  }

  friend constexpr bool operator==(const Uuid& a, const Uuid& b) noexcept {
    return a.high() == b.high() && a.low() == b.low();
  }

  /// The order of unsigned 128-bit integers.
  friend constexpr bool operator<(const Uuid& a, const Uuid& b) noexcept {
    return a.high() != b.high() ? a.high() < b.high() : a.low() < b.low();
  }

 private:
  using Words = std::array<std::uint64_t, 2>;
};

/// -1, 0 or 1 as `a` is below, equal to or above `b`.
constexpr int compare(const Uuid& a, const Uuid& b) noexcept {
  if (a.high() != b.high()) return a.high() < b.high() ? -1 : 1;
  return static_cast<int>(a.low() > b.low()) - static_cast<int>(a.low() < b.low());
}

inline constexpr Uuid kNil{};
inline constexpr Uuid kMax = Uuid::from_words(UINT64_MAX, UINT64_MAX);

enum class Variant : std::uint8_t { ncs, rfc9562, microsoft, future };

constexpr Variant variant_of(const Uuid& id) noexcept {
  const std::uint8_t octet = id.bytes[8];
  if (octet < 0x80) return Variant::ncs;
  if (octet < 0xc0) return Variant::rfc9562;
  return octet < 0xe0 ? Variant::microsoft : Variant::future;
}

constexpr const char* name_of(Variant variant) noexcept {
  constexpr std::array kNames{"ncs", "rfc9562", "microsoft", "future"};
  return kNames[static_cast<std::size_t>(variant)];
}

inline constexpr int kNoVersion = -1;

/// The version field, or `kNoVersion` for the variants that have none.
constexpr int version_of(const Uuid& id) noexcept {
  return variant_of(id) == Variant::rfc9562 ? id.bytes[6] >> 4 : kNoVersion;
}

constexpr bool is_defined_version(int version) noexcept { return version >= 1 && version <= 8; }

/// `id` with this version and the RFC's variant; the other 122 bits stay.
constexpr Uuid with_version(const Uuid& id, int version) noexcept {
  const std::uint64_t field = static_cast<std::uint64_t>(version) << 12;
  return Uuid::from_words((id.high() & ~std::uint64_t{0xf000}) | field,
                          (id.low() & low_bits(62)) | std::uint64_t{1} << 63);
}

}  // namespace uuidx
