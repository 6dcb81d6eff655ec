// What one transaction's locks say about a tree of tables.
#pragma once

#include "pg/glue.h"
#include "pg/new_rows/table_tree.h"

namespace uuidx::pg {

struct HeldLocks {
  bool any_on_tree = false;
  bool writes_tree = false;
  bool may_add_child = false;    // has the lock on a member that adding a child to it takes
  bool fills_new_table = false;  // writes some table that it may have created or attached

  /// Until it commits, a new child is in no other session's tree.
  bool is_writer() const { return writes_tree || (may_add_child && fills_new_table); }
};

/// Sees at least the locks that the backend holds throughout the call.
HeldLocks locks_of_backend(PGPROC& proc, TableTree tree);

/// PREPARE takes a lock off the backend's list before it puts it on the prepared transaction's.
/// After this call, each lock that had left the first list has reached the second.
void wait_for_moving_locks();

/// As locks_of_backend(), for a prepared transaction. The caller holds TwoPhaseStateLock.
HeldLocks locks_of_prepared(const PGPROC& proc, TableTree tree);

}  // namespace uuidx::pg
