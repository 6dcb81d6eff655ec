#include "pg/new_rows/writers.h"

#include "pg/new_rows/held_locks.h"

extern "C" {
#include <access/twophase.h>
#include <miscadmin.h>
#include <storage/lmgr.h>
#include <utils/backend_status.h>
}

namespace uuidx::pg {
namespace {

// A commit clears the usual copy of this id as soon as its rows are visible. This copy lasts until
// the commit has also sent its invalidations, without which a plan could lack a new partition.
LocalTransactionId transaction_of(const volatile PGPROC& proc) { return proc.fpLocalTransactionId; }

// From the shared entry itself. pg_stat_activity would copy every backend's, query text included,
// and keep that copy until our transaction ends.
TimestampTz transaction_start_of(const volatile PGPROC& proc) {
  const int index = backend_status_index(proc);
  if (index < 0 || index >= MaxBackends || MyBEEntry == nullptr) return DT_NOBEGIN;
  const volatile PgBackendStatus* status = MyBEEntry - backend_status_index(*MyProc) + index;
  for (;;) {
    int changes_before = 0;
    int changes_after = 0;
    pgstat_begin_read_activity(status, changes_before);
    const int pid = status->st_procpid;
    const TimestampTz transaction_start = status->st_xact_start_timestamp;
    const TimestampTz backend_start = status->st_proc_start_timestamp;
    pgstat_end_read_activity(status, changes_after);

    if (pgstat_read_activity_complete(changes_before, changes_after)) {
      if (pid != proc.pid) return DT_NOBEGIN;
      return transaction_start != 0 ? transaction_start : backend_start;  // 0: track_activities off
    }
    CHECK_FOR_INTERRUPTS();
  }
}

struct Starts {
  TimestampTz of_writers = DT_NOEND;
  TimestampTz of_possible_child_adders = DT_NOEND;
};

Starts scan_backends(TableTree tree) {
  Starts starts;
  for (PGPROC& proc : std::span(ProcGlobal->allProcs, MaxBackends)) {
    const LocalTransactionId transaction = transaction_of(proc);
    if (transaction == InvalidLocalTransactionId) continue;
    pg_read_barrier();
    if (proc.databaseId != MyDatabaseId) continue;

    const HeldLocks held = locks_of_backend(proc, tree);
    if (!held.writes_tree && !held.may_add_child) continue;
    const TimestampTz start = transaction_start_of(proc);
    pg_read_barrier();
    if (transaction_of(proc) != transaction) continue;  // it has ended, or is prepared

    TimestampTz& earliest = held.is_writer() ? starts.of_writers : starts.of_possible_child_adders;
    earliest = std::min(earliest, start);
  }
  return starts;
}

TimestampTz scan_prepared(TableTree tree, TimestampTz start_of_possible_child_adders) {
  TimestampTz earliest = DT_NOEND;
  if (max_prepared_xacts == 0) return earliest;

  wait_for_moving_locks();
  LWLockAcquire(TwoPhaseStateLock, LW_SHARED);  // PREPARE resets a PGPROC under this lock
  for (const PGPROC& proc : std::span(PreparedXactProcs, max_prepared_xacts)) {
    if (proc.databaseId != MyDatabaseId) continue;
    const HeldLocks held = locks_of_prepared(proc, tree);
    // PREPARE hands locks over one at a time, so those that make a writer may be in two places.
    if (held.fills_new_table) earliest = std::min(earliest, start_of_possible_child_adders);
    if (held.writes_tree || held.may_add_child) earliest = DT_NOBEGIN;
  }
  LWLockRelease(TwoPhaseStateLock);
  return earliest;
}

// Whether we see this backend as a writer of just the tables that it locks for writing. No relation
// has so low an OID, and there are enough of them to use many fast-path slots.
bool sees_own_writes() {
  constexpr Oid kTables = 40;
  const auto mode_of = [](Oid table) { return table % 3 == 0 ? RowShareLock : RowExclusiveLock; };
  bool is_right = transaction_of(*MyProc) != InvalidLocalTransactionId &&
                  MyProc >= ProcGlobal->allProcs && MyProc < ProcGlobal->allProcs + MaxBackends;
  for (Oid table = 1; table <= kTables; ++table) LockRelationOid(table, mode_of(table));
  for (Oid table = 1; table <= kTables; ++table) {
    const HeldLocks held = locks_of_backend(*MyProc, {{&table, 1}});
    is_right &= held.any_on_tree && held.writes_tree == (mode_of(table) == RowExclusiveLock);
    UnlockRelationOid(table, mode_of(table));
  }
  return is_right;
}

// PostgreSQL may change how it stores locks in a way that still compiles, and we would skip rows.
void require_known_layout() {
  static bool is_known = false;
  if (is_known) return;
  if (!sees_own_writes()) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot read new rows, because uuidx does not know how this server keeps locks"),
            errhint("Use a release of uuidx that supports this server, or the SQL edition."));
  }
  is_known = true;
}

}  // namespace

TimestampTz earliest_writer_start(TableTree tree) {
  require_known_layout();
  pg_memory_barrier();
  const Starts starts = scan_backends(tree);
  // Last, since a backend can prepare its transaction at any moment.
  return std::min(starts.of_writers, scan_prepared(tree, starts.of_possible_child_adders));
}

}  // namespace uuidx::pg
