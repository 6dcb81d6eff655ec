// The words that uuidx_key_bound takes, which the planner writes.
#pragma once

#include "pg/glue.h"

namespace uuidx::pg {

enum class KeyLayout : std::uint8_t { v7, v6, ulid };

constexpr const char* name_of(KeyLayout layout) {
  constexpr std::array kNames{"v7", "v6", "ulid"};
  return kNames[static_cast<std::size_t>(layout)];
}

// Each step names a function that was applied to the key's time. "Local" is the session's zone.
inline constexpr const char* kAtZoneStep = "at time zone";  // then the zone
inline constexpr const char* kToLocalStep = "to local";
inline constexpr const char* kFromLocalStep = "from local";
inline constexpr const char* kDateStep = "date";
inline constexpr const char* kToDateStep = "local date";
inline constexpr const char* kTruncateStep = "truncate";                 // then the unit
inline constexpr const char* kTruncateLocallyStep = "truncate locally";  // then the unit
inline constexpr const char* kTruncateInZoneStep =
    "truncate in zone";  // then the unit and the zone

/// No abbreviation has a slash. What an abbreviation means depends on `timezone_abbreviations`, and
/// from PostgreSQL 18 on also on `timezone`: under 'UTC+3', even "UTC" is three hours off.
constexpr bool names_a_place(std::string_view zone) {
  return zone.find('/') != std::string_view::npos;
}

}  // namespace uuidx::pg
