#include "core/estimates.h"

#include <algorithm>

#include "core/no_postgres.h"

namespace uuidx {

Overhang::Overhang(std::span<const double> sample, double density, double growth) noexcept
    : sample_(sample) {
  if (sample.size() < kMaxSample) return;

  // The sample's inner half gives the present rate, whatever stray values lie outermost.
  constexpr std::size_t kHalf = kMaxSample / 2;
  const double gap = sample.back();
  const double recent = kHalf / std::max(sample[kHalf - 1] - gap, 1.0);

  // Growth counts dead rows too, and VACUUM resets it, so the rates must bear it out.
  const double unread_growth = growth - kMaxSample;
  unread_rows_ = unread_growth > 0 ? std::min(unread_growth, std::max(recent, density) * gap)
                                   : std::min(recent, density) * gap;

  // Far denser than their average: a burst after a pause.
  const double burst_width = unread_rows_ / recent;
  unread_width_ = burst_width < gap / 2 ? burst_width : gap;
}

double Overhang::rows_within(double reach) const noexcept {
  const auto read = static_cast<double>(std::count_if(
      sample_.begin(), sample_.end(), [reach](double entry) { return entry < reach; }));
  if (unread_width_ <= 0) return read;
  return read + unread_rows_ * std::clamp(1 - (sample_.back() - reach) / unread_width_, 0.0, 1.0);
}

}  // namespace uuidx
