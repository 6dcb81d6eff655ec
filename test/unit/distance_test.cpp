#include "core/distance.h"

#include <vector>

#include "core/estimates.h"
#include "support.h"

namespace uuidx {

TEST(Abbreviation, NeverContradictsTheOrder) {
  Random random;
  for (int round = 0; round < 300; ++round) {
    const Uuid pivot = round == 0 ? kMax : random.id();
    std::vector<Uuid> ids{kNil, kMax, pivot};
    for (int bit = 0; bit < 128; ++bit) {
      const Uuid power =
          bit < 64 ? Uuid::from_words(0, 1ULL << bit) : Uuid::from_words(1ULL << (bit - 64), 0);
      for (const Uuid& gap : {power, difference(power, Uuid::from_words(0, 1)), random.id()}) {
        ids.push_back(difference(pivot, gap));
        ids.push_back(difference(pivot, difference(kNil, gap)));
      }
    }
    std::sort(ids.begin(), ids.end());
    for (std::size_t i = 1; i < ids.size(); ++i) {
      ASSERT_LE(abbreviate(ids[i - 1], pivot), abbreviate(ids[i], pivot)) << text_of(ids[i]);
    }
  }
}

TEST(Abbreviation, TellsValuesApartUnderALongPrefix) {
  const Uuid pivot = Uuid::from_words(7, 1000);
  for (std::uint64_t low = 0; low < 2000; ++low) {
    ASSERT_LT(abbreviate(Uuid::from_words(7, low), pivot),
              abbreviate(Uuid::from_words(7, low + 1), pivot));
  }
  EXPECT_EQ(distance(Uuid::from_words(7, UINT64_MAX), Uuid::from_words(8, 2)), 3);
}

TEST(Abbreviation, KeepsFiftySixBitsAfterTheFirstDifference) {
  Random random;
  const auto flip = [](Uuid id, int bit) {
    id.bytes[static_cast<std::size_t>(bit / 8)] ^= static_cast<std::uint8_t>(0x80 >> bit % 8);
    return id;
  };
  for (int first = 0; first < 128; ++first) {
    const Uuid pivot = random.id();
    const Uuid id = flip(pivot, first);
    for (int bit = first; bit <= std::min(first + 56, 127); ++bit) {
      ASSERT_NE(abbreviate(id, pivot), abbreviate(flip(id, bit), pivot)) << first << ", " << bit;
    }
  }
}

// The outermost entries of `rows` rows that lie 10 apart and end at `end`.
std::vector<double> sample_of(std::size_t rows, double end) {
  std::vector<double> sample(std::min(rows, Overhang::kMaxSample));
  for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = end - 10.0 * static_cast<double>(i);
  return sample;
}

TEST(Overhang, CountsAFewRowsExactlyWhateverTheBloat) {
  const std::vector<double> sample = sample_of(100, 1000);
  const Overhang overhang({sample, false}, 0.1, 1e6);
  EXPECT_EQ(overhang.rows(), 100);
  EXPECT_EQ(overhang.rows_within(505), 50);
}

TEST(Overhang, SpreadsSteadyGrowthEvenly) {
  const std::vector<double> sample = sample_of(10'000, 100'000);
  for (const double growth : {0.0, 10'000.0, 50'000.0}) {
    const Overhang overhang({sample, true}, 0.1, growth);
    EXPECT_NEAR(overhang.rows(), 10'000, 10);
    EXPECT_NEAR(overhang.rows_within(25'000), 2'500, 10);
  }
}

TEST(Overhang, GoesOnFromASampleOfAnySize) {
  for (const std::size_t size : {2U, 3U, 40U}) {
    const std::vector<double> sample = sample_of(size, 100'000);
    EXPECT_NEAR(Overhang({sample, true}, 0.1, 0).rows(), 10'000, 10);
  }
  const std::vector<double> one = sample_of(1, 100'000);
  EXPECT_EQ(Overhang({one, true}, 0.1, 0).rows(), 1);
}

TEST(Overhang, LeavesThePauseBeforeABurstEmpty) {
  const std::vector<double> sample = sample_of(10'000, 1e9);
  const Overhang overhang({sample, true}, 1e-6, 10'000);
  EXPECT_EQ(overhang.rows_within(9e8), 0);
  EXPECT_NEAR(overhang.rows_within(1e9 - 50'000), 5'000, 10);
}

}  // namespace uuidx
