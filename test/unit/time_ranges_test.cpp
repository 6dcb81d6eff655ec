#include "core/time_ranges.h"

#include "core/extractors.h"
#include "support.h"

namespace uuidx {

template <typename Version>
class TimeRanges : public testing::Test {};
using Versions = testing::Types<V6, V7>;
TYPED_TEST_SUITE(TimeRanges, Versions);

TYPED_TEST(TimeRanges, ABoundOrdersKeysAsItsTimeDoes) {
  Random random;
  for (int i = 0; i < kTrials; ++i) {
    const Uuid id = with_version(i == 0 ? kMax : random.id(), TypeParam::kVersion);
    const UnixMicros time = time_of(id).value_or(0);
    ASSERT_FALSE(id < lowest_at<TypeParam>(time) || highest_at<TypeParam>(time) < id);
    for (const UnixMicros limit :
         {time - 1000, time - 1, time, time + 1, time + 999, time + 1000, INT64_MIN, INT64_MAX}) {
      ASSERT_EQ(id < time_bound<TypeParam>(limit, false), time < limit) << text_of(id);
      ASSERT_EQ(id < time_bound<TypeParam>(limit, true), time <= limit) << text_of(id);
    }
  }
}

TYPED_TEST(TimeRanges, EveryMicrosecondComesBack) {
  Random random;
  for (int i = 0; i < kTrials; ++i) {
    const UnixMicros time = random.between(TypeParam::kFirstMicros, TypeParam::kLastMicros);
    ASSERT_EQ(precise_time_of(TypeParam::pack({TypeParam::tick_at(time), 0})), time);
  }
}

TEST(UlidRanges, HoldEveryValueOfTheirMillisecondAndNoOther) {
  Random random;
  for (int i = 0; i < kTrials; ++i) {
    const Uuid id = random.id();
    const UnixMicros time = ulid_time_of(id);
    ASSERT_FALSE(id < lowest_ulid_at(time + 999) || highest_ulid_at(time) < id) << text_of(id);
    ASSERT_TRUE(id == kNil || highest_ulid_at(time - 1) < id) << text_of(id);
    ASSERT_TRUE(id == kMax || id < lowest_ulid_at(time + 1000)) << text_of(id);
  }
}

}  // namespace uuidx
