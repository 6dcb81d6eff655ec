#include "core/typeid.h"

#include "core/names.h"
#include "support.h"

namespace uuidx {

TEST(TypeId, IsAPrefixAndAUlidInSmallLetters) {
  Random random;
  for (int i = 0; i < kTrials; ++i) {
    const Uuid id = i == 0 ? kMax : random.id();
    std::string prefix(i % (kMaxTypeIdPrefix + 1), static_cast<char>('a' + i % 26));
    if (prefix.size() > 2 && i % 3 == 0) prefix[random.between(1, std::ssize(prefix) - 2)] = '_';
    std::string expected = prefix + (prefix.empty() ? "" : "_");
    const Text ulid = format(id, *find_named(kStyles, "ulid"));
    for (const char c : ulid.view()) expected += ascii_lower(c);

    ASSERT_TRUE(check_typeid_prefix(prefix).ok()) << prefix;
    ASSERT_EQ(format_typeid(id, prefix).view(), expected);
    const ParsedTypeId parsed = parse_typeid(expected);
    ASSERT_TRUE(parsed.value.ok() && parsed.value.id == id && parsed.prefix == prefix) << expected;
  }
}

TEST(TypeId, AForeignCharacterIsFoundWhereItStands) {
  const std::string valid = "line_item_7r3n7twzfc278aes80m34hwtzp";
  for (std::size_t place = 0; place < valid.size(); ++place) {
    if (place == valid.rfind('_')) continue;
    for (const char foreign : {'A', ' ', '-', '\0', '\xe9'}) {
      std::string text = valid;
      text[place] = foreign;
      const Parsed parsed = parse_typeid(text).value;
      ASSERT_EQ(parsed.fault, Fault::unexpected) << text;
      ASSERT_EQ(parsed.offset, place) << text;
    }
  }
}

TEST(TypeId, EveryTruncationOfTheSuffixEndsEarly) {
  const std::string valid = "cart_7r3n7twzfc278aes80m34hwtzp";
  for (std::size_t length = 5; length < valid.size(); ++length) {
    const Parsed parsed = parse_typeid(valid.substr(0, length)).value;
    ASSERT_EQ(parsed.fault, Fault::ends_early);
    ASSERT_EQ(parsed.offset, length);
  }
}

}  // namespace uuidx
