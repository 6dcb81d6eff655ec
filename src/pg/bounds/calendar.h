// Calendar functions run backwards: from a limit on the result to a limit on the argument.
#pragma once

#include "pg/glue.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace uuidx::pg {

enum class UnitFrom : std::uint8_t { nowhere, day, argument };
enum class ZoneFrom : std::uint8_t { nowhere, session, argument };

/// A built-in function of a time. Each does some of three things in turn: it turns an instant into
/// a local time, truncates a local time, and turns a local time into an instant.
struct CalendarStep {
  std::string_view name;  // for uuidx_key_bound. The unit and the zone follow it, if arguments.
  std::array<Oid, 2> functions;
  int time_argument;
  bool takes_instant;
  UnitFrom unit;
  bool gives_instant;
  ZoneFrom zone;
};

inline constexpr std::string_view kAtZoneStep = "at time zone";
inline constexpr std::string_view kToLocalStep = "to local";
inline constexpr std::string_view kFromLocalStep = "from local";

// clang-format off
inline constexpr std::array<CalendarStep, 9> kCalendarSteps{{
    {kAtZoneStep, {F_TIMEZONE_TEXT_TIMESTAMPTZ, F_TIMEZONE_INTERVAL_TIMESTAMPTZ},
     1, true, UnitFrom::nowhere, false, ZoneFrom::argument},
    {"from time zone", {F_TIMEZONE_TEXT_TIMESTAMP, F_TIMEZONE_INTERVAL_TIMESTAMP},
     1, false, UnitFrom::nowhere, true, ZoneFrom::argument},
    {kToLocalStep, {F_TIMESTAMP_TIMESTAMPTZ, kBuiltInAtLocal},
     0, true, UnitFrom::nowhere, false, ZoneFrom::session},
    {kFromLocalStep, {F_TIMESTAMPTZ_TIMESTAMP, F_TIMESTAMPTZ_DATE},
     0, false, UnitFrom::nowhere, true, ZoneFrom::session},
    {"date", {F_DATE_TIMESTAMP},
     0, false, UnitFrom::day, false, ZoneFrom::nowhere},
    {"local date", {F_DATE_TIMESTAMPTZ},
     0, true, UnitFrom::day, false, ZoneFrom::session},
    {"truncate", {F_DATE_TRUNC_TEXT_TIMESTAMP},
     1, false, UnitFrom::argument, false, ZoneFrom::nowhere},
    {"truncate locally", {F_DATE_TRUNC_TEXT_TIMESTAMPTZ},
     1, true, UnitFrom::argument, true, ZoneFrom::session},
    {"truncate in zone", {F_DATE_TRUNC_TEXT_TIMESTAMPTZ_TEXT},
     1, true, UnitFrom::argument, true, ZoneFrom::argument},
}};
// clang-format on

constexpr bool is_time_type(Oid type) {
  return type == TIMESTAMPTZOID || type == TIMESTAMPOID || type == DATEOID;
}

/// No abbreviation has a slash. What an abbreviation means depends on `timezone_abbreviations`, and
/// from PostgreSQL 18 on also on `timezone`: under 'UTC+3', even "UTC" is three hours off.
constexpr bool names_a_place(std::string_view zone) {
  return zone.find('/') != std::string_view::npos;
}

/// Of a unit of date_trunc; nothing for another word.
std::optional<Interval> length_of(const text* unit);

/// A zone by its rules, or without them as AT TIME ZONE takes it: a `text` or an `interval`.
struct Zone {
  pg_tz* rules = session_timezone;
  Oid type = InvalidOid;
  Datum value = 0;
};

/// An inclusive lower or upper limit on a `timestamp` or a `timestamptz`. Each step may widen it,
/// but keeps every argument whose result was within it.
class TimeLimit {
 public:
  TimeLimit(Timestamp time, bool upper) : time_(time), upper_(upper) {}

  Timestamp time() const { return time_; }

  /// For a limit that is not inclusive.
  void exclude_end();

  /// From a limit on the step's result to one on its argument.
  void undo(const CalendarStep& step, const text* unit, Zone zone);

  void remove() { time_ = upper_ ? DT_NOEND : DT_NOBEGIN; }

 private:
  void undo_truncation(const text* unit);
  bool bring_into_range();

  Timestamp time_;
  bool upper_;
};

}  // namespace uuidx::pg
