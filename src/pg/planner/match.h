// Which expressions are the time of a key, and what the key's order says about that time.
#pragma once

#include "pg/bounds/key_bound.h"
#include "pg/planner/evidence.h"

namespace uuidx::pg {

/// An expression that is the time of a key, or a calendar function of that time. It is NULL
/// exactly where the key has no time, and the rows that have one sort by it when they sort by key.
struct KeyTime {
  Var* key;
  KeyLayout layout;        // of the keys that have a time
  VersionSet timed;        // the versions in which the expression reads a time
  Evidence evidence;       // the versions that the column holds
  bool finer_than_bounds;  // a key range cannot match a time range exactly
  bool is_instant;         // a timestamptz, and no timestamp or date
  bool reads_settings;     // a session's zone, or its abbreviations, can change the value
  AttrNumber stored_in;    // the generated column that the query names; otherwise 0

  /// The calendar functions, outermost first, as the steps that uuidx_key_bound takes.
  List* calendar;

  /// That of the keys that have a time. A ULID has none.
  int version() const {
    if (layout == KeyLayout::ulid) return kNoVersion;
    return layout == KeyLayout::v7 ? 7 : 6;
  }
};

/// Cheap, and true for all that as_key_time can accept. It keeps other queries off the catalogs.
bool may_be_key_time(const QueryTable& table, Node* expression);

std::optional<KeyTime> as_key_time(const QueryTable& table, Node* expression);

/// Whether a copy of it may be evaluated beside the original.
bool is_repeatable(Node* expression);

/// Whether it has one value for all rows of a scan of the table, however often it is evaluated.
bool is_fixed_for_scan(const QueryTable& table, Node* expression);

/// The btree family of timestamptz, timestamp and date.
Oid time_family();

Node* make_text(const char* text);

}  // namespace uuidx::pg
