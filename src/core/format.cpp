#include "core/format.h"

#include <algorithm>

#include "core/hex.h"
#include "core/no_postgres.h"

namespace uuidx {
namespace {

char* write_integer(Uuid rest, char* out) noexcept {
  char* const start = out;
  do {
    unsigned remainder = 0;
    for (std::uint8_t& byte : rest.bytes) {
      const unsigned dividend = remainder << 8 | byte;
      byte = static_cast<std::uint8_t>(dividend / 10);
      remainder = dividend % 10;
    }
    *out++ = static_cast<char>('0' + remainder);
  } while (rest != kNil);
  std::reverse(start, out);
  return out;
}

char* write_radix(const Uuid& id, const Radix& radix, char* out) noexcept {
  unsigned pending = 0;
  int pending_bits = radix.leading_zero_bits;
  for (const std::uint8_t byte : id.bytes) {
    pending = pending << 8 | byte;
    for (pending_bits += 8; pending_bits >= radix.bits; pending_bits -= radix.bits) {
      *out++ = radix.alphabet[pending >> (pending_bits - radix.bits) & low_bits(radix.bits)];
    }
  }
  if (pending_bits > 0) {
    *out++ = radix.alphabet[pending << (radix.bits - pending_bits) & low_bits(radix.bits)];
  }
  return out;
}

char* write_digits(const Uuid& id, Digits digits, char* out) noexcept {
  switch (digits) {
    case Digits::canonical: print_canonical(id, out); return out + kCanonicalLength;
    case Digits::integer:
    case Digits::oid_arc: return write_integer(id, out);
    default: return write_radix(id, radix_of(digits), out);
  }
}

}  // namespace

Text format(const Uuid& id, const Style& style) noexcept {
  Text text;
  char* out = std::copy(style.prefix.begin(), style.prefix.end(), text.chars.data());
  out = write_digits(id, style.digits, out);
  out = std::copy(style.suffix.begin(), style.suffix.end(), out);
  text.length = static_cast<std::size_t>(out - text.chars.data());
  return text;
}

}  // namespace uuidx
