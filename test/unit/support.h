#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>

#include "core/format.h"
#include "core/parse.h"

namespace uuidx {

inline constexpr int kTrials = 20'000;

inline std::string text_of(const Uuid& id) { return std::string(format(id, kStyles[0]).view()); }

inline void PrintTo(const Uuid& id, std::ostream* out) { *out << text_of(id); }

inline Uuid uuid(std::string_view text) {
  const Parsed parsed = parse_any(text, Charset::utf8);
  EXPECT_TRUE(parsed.ok()) << text;
  return parsed.id;
}

// Seeded, so that a failure repeats.
class Random : public std::mt19937_64 {
 public:
  Random() : std::mt19937_64(9562) {}

  std::int64_t between(std::int64_t low, std::int64_t high) {
    return std::uniform_int_distribution<std::int64_t>(low, high)(*this);
  }

  // Of every magnitude, not only the usual 128 bits.
  Uuid id() {
    const std::uint64_t high = (*this)();
    Uuid value = Uuid::from_words(high, (*this)());
    const std::int64_t zeros = between(-16, 16);
    for (std::int64_t i = 0; i < zeros; ++i) value.bytes[i] = 0;
    return value;
  }
};

}  // namespace uuidx
