#include "core/hex.h"

#include "support.h"

namespace uuidx {

TEST(Hex, VectorParserAgreesOnEveryByteAtEveryPosition) {
  int accepted = 0;
  for (std::size_t position = 0; position < kCanonicalLength; ++position) {
    for (int byte = 0; byte < 256; ++byte) {
      std::string text = "f81d4fae-7dec-11D0-A765-00a0c91e6bf6";
      text[position] = static_cast<char>(byte);
      Uuid vector;
      Uuid reference;
      const bool valid = portable::parse_canonical(text.data(), reference);
      ASSERT_EQ(parse_canonical(text.data(), vector), valid) << position << ' ' << byte;
      if (!valid) continue;
      ASSERT_EQ(vector, reference) << text;
      ++accepted;
    }
  }
  EXPECT_EQ(accepted, 32 * 22 + 4);
}

TEST(Hex, VectorPrinterAgreesOnEveryByteAtEveryPosition) {
  Random random;
  for (std::size_t position = 0; position < kUuidSize; ++position) {
    for (int byte = 0; byte < 256; ++byte) {
      Uuid id = random.id();
      id.bytes[position] = static_cast<std::uint8_t>(byte);
      std::string vector(40, '*');  // the margins show a store out of bounds
      std::string reference = vector;
      print_canonical(id, &vector[2]);
      portable::print_canonical(id, &reference[2]);
      ASSERT_EQ(vector, reference);
    }
  }
}

TEST(Hex, ReferenceHasNetworkOrder) {
  const Uuid id = Uuid::from_words(0x0123456789abcdef, 0xfedcba9876543210);
  std::string text(kCanonicalLength, ' ');
  portable::print_canonical(id, text.data());
  EXPECT_EQ(text, "01234567-89ab-cdef-fedc-ba9876543210");
  Uuid parsed;
  ASSERT_TRUE(portable::parse_canonical(text.data(), parsed));
  EXPECT_EQ(parsed, id);
}

}  // namespace uuidx
