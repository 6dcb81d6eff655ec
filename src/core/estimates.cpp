#include "core/estimates.h"

#include <algorithm>

#include "core/no_postgres.h"

namespace uuidx {

Overhang::Overhang(Sample sample, double density, double growth) noexcept
    : sample_(sample.distances) {
  const std::size_t half = sample_.size() / 2;
  if (!sample.cut_short || half == 0) return;

  // The sample's inner half gives the present rate, whatever stray values lie outermost.
  const double gap = sample_.back();
  const double recent =
      static_cast<double>(half) / std::max(sample_[sample_.size() - 1 - half] - gap, 1.0);

  // Growth counts dead rows too, and VACUUM resets it, so the rates must bear it out.
  const double unread_growth = growth - static_cast<double>(sample_.size());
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
