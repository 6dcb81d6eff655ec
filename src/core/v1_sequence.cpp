#include "core/v1_sequence.h"

#include "core/no_postgres.h"

namespace uuidx {

void V1Sequence::start_run(std::uint64_t random) noexcept {
  std::uint64_t unused = kClockSeqCount;
  for (const std::uint8_t bits : history_.used)
    unused -= static_cast<unsigned>(std::popcount(bits));
  if (unused == 0) {
    history_.floor = history_.highest;
    history_.used = {};
    unused = kClockSeqCount;
  }

  // Every unused one is equally likely: two copies of a data directory must rarely pick the same.
  int clock_seq = 0;
  for (std::uint64_t skip = random % unused;; ++clock_seq) {
    if (!history_.has_used(clock_seq) && skip-- == 0) break;
  }
  history_.used[static_cast<std::size_t>(clock_seq / 8)] |=
      static_cast<std::uint8_t>(1U << (clock_seq % 8));
  last_ = {history_.floor, clock_seq};
}

}  // namespace uuidx
