// The parts of the core that call OpenSSL.
#include <openssl/evp.h>

#include <set>

#include "core/encryption.h"
#include "core/name_based.h"
#include "core/openssl_reason.h"
#include "core/random_pool.h"
#include "support.h"

namespace uuidx {

TEST(NameBased, SurvivesAnAbandonedHashAndANameInPieces) {
  static NameHasher hasher;
  const Uuid dns = uuid("6ba7b810-9dad-11d1-80b4-00c04fd430c8");
  hasher.start(kSha1, false, dns);
  hasher.add("abandoned");
  hasher.start(kSha1, false, dns);
  for (const char* piece : {"www.", "", "example.com"}) hasher.add(piece);
  EXPECT_EQ(with_version(hasher.finish().value_or(kNil), 5),
            uuid("2ed6657d-e927-568b-95e1-2665a8aea6a2"));
}

TEST(NameBased, AMissingHashIsAFailureWithAReason) {
  static NameHasher hasher;
  ASSERT_EQ(EVP_set_default_properties(nullptr, "provider=absent"), 1);
  hasher.start(kMd5, false, kNil);
  hasher.add("name");
  EXPECT_FALSE(hasher.finish());
  EXPECT_STREQ(openssl_reason(), "unsupported");
  EXPECT_EQ(ERR_peek_error(), 0U);

  ASSERT_EQ(EVP_set_default_properties(nullptr, ""), 1);
  hasher.start(kMd5, false, kNil);
  EXPECT_TRUE(hasher.finish());
}

TEST(Encryption, IsAPermutationBetweenV7AndV4) {
  Random random;
  for (int i = 0; i < 3000; ++i) {
    const std::string key(16 + 8 * (i % 3), static_cast<char>(i));
    const Uuid id = with_version(random.id(), 7);
    const Uuid hidden = encrypt(id, key).value_or(kNil);
    ASSERT_EQ(version_of(hidden), 4);
    ASSERT_EQ(decrypt(hidden, key), id);
  }
  EXPECT_FALSE(encrypt(kNil, "short"));
}

TEST(RandomPool, HandsOutNoWordTwice) {
  RandomPool pool;
  std::set<std::uint64_t> words;
  for (int fill = 0; fill < 7; ++fill) {
    ASSERT_TRUE(pool.refill());
    while (!pool.empty()) words.insert(pool.take());
  }
  EXPECT_EQ(words.size(), 16 + 64 + 256 + 1024 + 3 * 4096);
  ASSERT_TRUE(pool.refill());
  pool.discard();
  EXPECT_TRUE(pool.empty());
}

}  // namespace uuidx
