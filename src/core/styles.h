// The ways to write a UUID as text.
#pragma once

#include <string_view>

#include "core/uuid.h"

namespace uuidx {

/// How the 128 bits are spelled between a style's prefix and suffix.
enum class Digits : std::uint8_t {
  canonical,
  hex,
  loose_hex,  // PostgreSQL's: a hyphen may follow any group of four digits
  integer,
  oid_arc,  // an integer without leading zeros
  ulid,
  base32hex,
  base64url,
};

struct Style {
  std::string_view name;
  Digits digits;
  std::string_view prefix{};
  std::string_view suffix{};
};

inline constexpr Style kIntegerStyle{"integer", Digits::integer};

inline constexpr std::array kStyles{
    Style{"canonical", Digits::canonical},
    Style{"hex", Digits::hex},
    Style{"braces", Digits::canonical, "{", "}"},
    Style{"urn", Digits::canonical, "urn:uuid:"},
    kIntegerStyle,
    Style{"oid", Digits::oid_arc, "2.25."},
    Style{"oid-urn", Digits::oid_arc, "urn:oid:2.25."},
    Style{"oid-iri", Digits::canonical, "oid:/UUID/"},
    Style{"ulid", Digits::ulid},
    Style{"base32hex", Digits::base32hex},
    Style{"base64url", Digits::base64url},
};

/// An encoding with a whole number of bits to a character.
struct Radix {
  std::string_view alphabet;
  int bits;
  int leading_zero_bits;  // a ULID is a number, filled at the front; RFC 4648 fills at the end
  std::string_view padding;

  constexpr int length() const noexcept { return (128 + bits - 1) / bits; }
};

constexpr Radix radix_of(Digits digits) noexcept {
  switch (digits) {
    case Digits::ulid: return {"0123456789ABCDEFGHJKMNPQRSTVWXYZ", 5, 2, ""};
    case Digits::base32hex: return {"0123456789ABCDEFGHIJKLMNOPQRSTUV", 5, 0, "======"};
    case Digits::base64url:
      return {"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_", 6, 0, "=="};
    default: return {"0123456789abcdef", 4, 0, ""};
  }
}

}  // namespace uuidx
