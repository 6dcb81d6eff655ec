// Calendar functions run backwards: from a limit on the result to a limit on the argument.
#pragma once

#include "pg/glue.h"

namespace uuidx::pg {

/// A zone as AT TIME ZONE takes it, by a `text` or an `interval`; with neither, the session's.
struct Zone {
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

  /// From a limit on the local time in `zone` to one on the instant.
  void undo_to_local(Zone zone);

  /// From a limit on the instant to one on the local time in `zone`.
  void undo_from_local(Zone zone);

  /// From a limit on `date_trunc(unit, local)` to one on `local`.
  void undo_truncation(const text* unit);

  void widen(std::int64_t micros);

 private:
  bool bring_into_range();
  void remove() { time_ = upper_ ? DT_NOEND : DT_NOBEGIN; }

  Timestamp time_;
  bool upper_;
};

}  // namespace uuidx::pg
