#include "pg/bounds/calendar.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace uuidx::pg {
namespace {

// About the years 1000 and 12000: around the times of all keys, and far from any overflow.
constexpr Timestamp kYear = 365 * USECS_PER_DAY;
constexpr Timestamp kEarliest = -1000 * kYear;
constexpr Timestamp kLatest = 10'000 * kYear;

std::int64_t offset_at(Zone zone, TimestampTz instant) {
  int seconds_west = 0;
  pg_tm local;
  fsec_t fraction = 0;
  if (zone.rules != nullptr) {
    timestamp2tm(instant, &seconds_west, &local, &fraction, nullptr, zone.rules);
    return -seconds_west * USECS_PER_SEC;
  }
  const PGFunction at_time_zone = zone.type == TEXTOID ? timestamptz_zone : timestamptz_izone;
  return DatumGetTimestamp(
             DirectFunctionCall2(at_time_zone, zone.value, TimestampTzGetDatum(instant))) -
         instant;
}

// The least or the greatest offset within two days. Like PostgreSQL's own conversions, this takes
// it that each offset lasts for over a day, and that no two of a zone are two days apart.
std::int64_t extreme_offset_near(Zone zone, TimestampTz instant, bool greatest) {
  std::int64_t extreme = offset_at(zone, instant);
  for (const int days : {-2, -1, 1, 2}) {
    const std::int64_t offset = offset_at(zone, instant + days * USECS_PER_DAY);
    extreme = greatest ? std::max(extreme, offset) : std::min(extreme, offset);
  }
  return extreme;
}

}  // namespace

std::optional<Interval> length_of(const text* unit) {
  char* name = downcase_truncate_identifier(VARDATA_ANY(unit),
                                            static_cast<int>(VARSIZE_ANY_EXHDR(unit)), false);
  int field = 0;
  if (DecodeUnits(0, name, &field) != UNITS) return std::nullopt;
  switch (field) {
    case DTK_MICROSEC: return Interval{1, 0, 0};
    case DTK_MILLISEC: return Interval{1000, 0, 0};
    case DTK_SECOND: return Interval{USECS_PER_SEC, 0, 0};
    case DTK_MINUTE: return Interval{USECS_PER_MINUTE, 0, 0};
    case DTK_HOUR: return Interval{USECS_PER_HOUR, 0, 0};
    case DTK_DAY: return Interval{0, 1, 0};
    case DTK_WEEK: return Interval{0, 7, 0};
    case DTK_MONTH: return Interval{0, 0, 1};
    case DTK_QUARTER: return Interval{0, 0, 3};
    case DTK_YEAR: return Interval{0, 0, MONTHS_PER_YEAR};
    case DTK_DECADE: return Interval{0, 0, 10 * MONTHS_PER_YEAR};
    case DTK_CENTURY: return Interval{0, 0, 100 * MONTHS_PER_YEAR};
    case DTK_MILLENNIUM: return Interval{0, 0, 1000 * MONTHS_PER_YEAR};
    default: return std::nullopt;
  }
}

// Only by widening. False if no limit is left.
bool TimeLimit::bring_into_range() {
  if (upper_ ? time_ > kLatest : time_ < kEarliest) {
    remove();
    return false;
  }
  time_ = std::clamp(time_, kEarliest, kLatest);
  return true;
}

void TimeLimit::exclude_end() {
  if (bring_into_range()) time_ += upper_ ? -1 : 1;
}

void TimeLimit::undo(const CalendarStep& step, const text* unit, Zone zone) {
  if (step.gives_instant && bring_into_range()) time_ += extreme_offset_near(zone, time_, upper_);
  if (step.unit != UnitFrom::nowhere) undo_truncation(unit);
  if (step.takes_instant && bring_into_range()) {
    time_ -= extreme_offset_near(zone, time_ - offset_at(zone, time_), !upper_);
  }
}

void TimeLimit::undo_truncation(const text* unit) {
  const std::optional<Interval> length = length_of(unit);
  if (!length) remove();  // the query's own call reports a bad unit
  if (!length || !bring_into_range()) return;

  const Datum start =
      DirectFunctionCall2(timestamp_trunc, PointerGetDatum(unit), TimestampGetDatum(time_));
  const Timestamp next = DatumGetTimestamp(
      DirectFunctionCall2(timestamp_pl_interval, start, PointerGetDatum(&*length)));
  if (upper_) {
    time_ = next - 1;
  } else if (DatumGetTimestamp(start) != time_) {
    time_ = next;
  }
}

}  // namespace uuidx::pg
