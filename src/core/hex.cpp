#include "core/hex.h"

#include "core/no_postgres.h"

namespace uuidx {

bool portable::parse_canonical(const char* text, Uuid& id) noexcept {
  for (std::size_t i = 0; i < kUuidSize; ++i, text += 2) {
    if (hyphen_precedes(i) && *text++ != '-') return false;
    const int high = hex_value(text[0]);
    const int low = hex_value(text[1]);
    if (high < 0 || low < 0) return false;
    id.bytes[i] = static_cast<std::uint8_t>(high << 4 | low);
  }
  return true;
}

void portable::print_canonical(const Uuid& id, char* text) noexcept {
  constexpr const char* kDigits = "0123456789abcdef";
  for (std::size_t i = 0; i < kUuidSize; ++i) {
    if (hyphen_precedes(i)) *text++ = '-';
    *text++ = kDigits[id.bytes[i] >> 4];
    *text++ = kDigits[id.bytes[i] & 0xf];
  }
}

#if !defined(UUIDX_HEX_SSE2) && !defined(UUIDX_HEX_NEON)
bool parse_canonical(const char* text, Uuid& id) noexcept {
  return portable::parse_canonical(text, id);
}

void print_canonical(const Uuid& id, char* text) noexcept { portable::print_canonical(id, text); }
#endif

}  // namespace uuidx
