#include "core/format.h"

#include <algorithm>

#include "core/hex.h"
#include "core/no_postgres.h"

namespace uuidx {
namespace {

// Leaves the quotient in `number`, and returns the remainder.
std::size_t divide(Uuid& number, std::uint32_t divisor) noexcept {
  const std::uint64_t high = number.high();
  const std::uint64_t middle = high % divisor << 32 | number.low() >> 32;
  const std::uint64_t low = middle % divisor << 32 | (number.low() & low_bits(32));
  number = Uuid::from_words(high / divisor, middle / divisor << 32 | low / divisor);
  return static_cast<std::size_t>(low % divisor);
}

char* write_numeral(Uuid rest, const Numeral& numeral, char* out) noexcept {
  char* const start = out;
  do {
    *out++ = numeral.alphabet[divide(rest, static_cast<std::uint32_t>(numeral.alphabet.size()))];
  } while (rest != kNil || out < start + numeral.width);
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
  return radix.writes_padding ? std::copy(radix.padding.begin(), radix.padding.end(), out) : out;
}

char* write_digits(const Uuid& id, Digits digits, char* out) noexcept {
  if (digits == Digits::canonical) {
    print_canonical(id, out);
    return out + kCanonicalLength;
  }
  if (const auto numeral = numeral_of(digits)) return write_numeral(id, *numeral, out);
  return write_radix(id, radix_of(digits), out);
}

}  // namespace

Text format(const Uuid& id, const Style& style) noexcept {
  Text text;
  text.append(style.prefix);
  const char* end = write_digits(id, style.digits, text.chars.data() + text.length);
  text.length = static_cast<std::size_t>(end - text.chars.data());
  text.append(style.suffix);
  return text;
}

}  // namespace uuidx
