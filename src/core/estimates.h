// The rows that lie beyond an end of a histogram: those that ANALYZE's sample missed, and with
// rising keys all that came since.
#pragma once

#include <span>

#include "core/uuid.h"

namespace uuidx {

class Overhang {
 public:
  /// How many index entries the planner reads, from the outermost inwards: about two pages.
  static constexpr std::size_t kMaxSample = 512;

  struct Sample {
    std::span<const double> distances;  // of those entries from the histogram's end, falling
    bool cut_short = false;             // more entries lie between them and that end
  };

  Overhang() noexcept = default;

  /// `density` is the rows for a unit of distance inside the histogram, and `growth` the rows that
  /// the table seems to have gained since it was last counted.
  Overhang(Sample sample, double density, double growth) noexcept;

  double rows() const noexcept { return static_cast<double>(sample_.size()) + unread_rows_; }

  /// The rows that are nearer to the histogram's end than `reach`.
  double rows_within(double reach) const noexcept;

 private:
  std::span<const double> sample_;
  double unread_rows_ = 0;
  double unread_width_ = 0;  // they lie evenly over this much, just inside the sample
};

}  // namespace uuidx
