// An INSERT or COPY locks its table before it makes a key, and keeps the lock until its rows are
// visible. So we read the clock first, and then look who holds such a lock. For any row:
//
//   its writer has released the lock  ->  every later snapshot sees the row, or none ever will
//   its writer holds the lock         ->  its key is no older than that transaction
//   its writer has yet to take it     ->  its key will be no older than our reading of the clock
//
// The horizon is the lowest key of the earliest of those times. The order of the steps is the whole
// proof: the clock, the tree, the locks, and only then the plan and the snapshot that read the
// rows.
#include "pg/new_rows/horizon.h"

#include "core/time_ranges.h"
#include "pg/new_rows/held_locks.h"
#include "pg/new_rows/writers.h"
#include "pg/times.h"

extern "C" {
#include <access/xact.h>
#include <access/xlog.h>
#include <miscadmin.h>
#include <utils/acl.h>
#include <utils/inval.h>
#include <utils/lsyscache.h>
}

namespace uuidx::pg {
namespace {

void require_fresh_snapshots_on_primary() {
  if (RecoveryInProgress()) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("cannot read new rows on a standby"),
            errhint("A standby does not see the open transactions. Connect to the primary."));
  }
  if (IsolationUsesXactSnapshot()) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("cannot read new rows in a REPEATABLE READ or SERIALIZABLE transaction"),
            errhint("Its snapshot is older than the horizon. Use READ COMMITTED."));
  }
}

void require_not_negative(Datum grace) {
  Interval zero{};
  if (DatumGetBool(DirectFunctionCall2(interval_lt, grace, IntervalPGetDatum(&zero)))) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("grace must not be negative"),
            errhint("Pass how long before its INSERT a key may have been made, or '0'."));
  }
}

// The horizon tells when the table is written, which is not everyone's business.
void require_select_privilege(Oid table) {
  if (pg_class_aclcheck(table, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
      pg_attribute_aclcheck_all(table, GetUserId(), ACL_SELECT, ACLMASK_ANY) != ACLCHECK_OK) {
    aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_TABLE, get_rel_name(table));
  }
}

// A statement locks the tables that it names before it runs, so this catches the one that would
// compare the horizon with rows from its own, older snapshot.
void require_tree_not_locked(Oid table) {
  if (locks_of_backend(*MyProc, current_tree_of(table)).any_on_tree) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("cannot take the horizon of \"%s\" in a transaction that has already used it",
                   get_rel_name(table)),
            errhint("Call uuidx_horizon first, and read the table in a later statement. Or use "
                    "uuidx_rows_after."));
  }
}

TimestampTz earlier_by(TimestampTz time, Datum grace) {
  if (time == DT_NOBEGIN) return time;
  const TimestampTz earlier = DatumGetTimestampTz(
      DirectFunctionCall2(timestamptz_mi_interval, TimestampTzGetDatum(time), grace));
  return std::min(time, earlier);  // '1 month -30 days' is not negative, but can lead forward
}

}  // namespace

Uuid horizon_of(Oid table, Datum grace) {
  require_not_negative(grace);
  require_fresh_snapshots_on_primary();
  require_table(table);
  require_select_privilege(table);

  const TimestampTz now = GetCurrentTimestamp();
  const TableTree tree = current_tree_of(table);
  const TimestampTz earliest = std::min(now, earliest_writer_start(tree));
  // A writer that has just ended may have added a partition, which the caller's plan must have.
  AcceptInvalidationMessages();
  // Never Nil: TimescaleDB refuses to compare a hypertable's key with anything but a v7.
  return lowest_at<V7>(std::max(to_unix(earlier_by(earliest, grace)), V7::kFirstMicros));
}

SQL_FUNCTION(uuidx_horizon) {
  const Uuid horizon = horizon_of(PG_GETARG_OID(0), PG_GETARG_DATUM(1));
  require_tree_not_locked(PG_GETARG_OID(0));
  return to_datum(horizon);
}

}  // namespace uuidx::pg
