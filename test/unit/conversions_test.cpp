#include "core/layouts.h"
#include "core/node.h"
#include "core/versions.h"
#include "support.h"

namespace uuidx {

TEST(Conversions, EveryStyleAndLayoutGoesThereAndBack) {
  Random random;
  for (int i = 0; i < kTrials; ++i) {
    const Uuid id = i == 0 ? kMax : random.id();
    for (const Style& style : kStyles) {
      const Text text = format(id, style);
      const Parsed parsed = parse(text.view(), style, Charset::other);
      ASSERT_TRUE(parsed.ok() && parsed.id == id) << text.view();
      if (!style.prefix.empty()) {
        ASSERT_EQ(uuid(text.view()), id);
      }
    }
    for (const Layout& layout : kLayouts) ASSERT_EQ(from_layout(to_layout(id, layout), layout), id);
    ASSERT_EQ(v6_to_v1(v1_to_v6(with_version(id, 1))), with_version(id, 1));
  }
}

TEST(Conversions, EveryTruncationOfAFixedStyleEndsEarly) {
  for (const Style& style : kStyles) {
    if (style.digits == Digits::integer || style.digits == Digits::oid_arc) continue;
    const Text text = format(kMax, style);
    for (std::size_t length = 0; length < text.length; ++length) {
      const Parsed parsed = parse(text.view().substr(0, length), style, Charset::utf8);
      ASSERT_EQ(parsed.fault, Fault::ends_early) << style.name << ' ' << length;
      ASSERT_EQ(parsed.offset, length);
    }
  }
}

TEST(Conversions, OnlyUtf8HasSpacesBeyondAscii) {
  for (const char* text : {"\xef\xbb\xbf"
                           "2.25.1",
                           "2.25.1\xc2\xa0"}) {
    EXPECT_TRUE(parse_any(text, Charset::utf8).ok());
    EXPECT_EQ(parse_any(text, Charset::other).fault, Fault::unexpected);
  }
}

TEST(Conversions, ReadsMacAddresses) {
  for (const char* text :
       {"08:00:2B:01:02:03", "08-00-2b-01-02-03", "0800.2b01.0203", "08002b010203"}) {
    EXPECT_EQ(parse_mac_address(text), 0x08002b010203U) << text;
  }
  for (const char* text : {"", "08:00:2b:01:02", "08:00:2b:01:02:03:04", "8:0:2b:1:2:3",
                           "08::002b010203", "08002b01020g"}) {
    EXPECT_FALSE(parse_mac_address(text)) << text;
  }
}

}  // namespace uuidx
