// Reads a process's locks from its PGPROC. The lock manager's own ways are too slow for a poll:
// GetLockConflicts() visits every backend for each table, and GetLockStatusData() walks the whole
// lock table while it keeps everyone else from changing it.
#include "pg/new_rows/held_locks.h"

extern "C" {
#include <miscadmin.h>
}

namespace uuidx::pg {
namespace {

constexpr LOCKMASK kWriting = LOCKBIT_ON(RowExclusiveLock);
constexpr LOCKMASK kFillingNewTable = kWriting | LOCKBIT_ON(AccessExclusiveLock);
constexpr LOCKMASK kAddingChild =
    LOCKBIT_ON(ShareUpdateExclusiveLock) | LOCKBIT_ON(AccessExclusiveLock);

// As in lock.c, which keeps this to itself: a slot has a bit for each of the three weakest modes.
constexpr int kBitsPerSlot = 3;
static_assert(AccessShareLock == 1 && RowExclusiveLock == kBitsPerSlot);

void note(HeldLocks& held, TableTree tree, Oid relation, LOCKMASK modes) {
  if ((modes & kFillingNewTable) == kFillingNewTable) held.fills_new_table = true;
  const bool is_news = !held.any_on_tree || (modes & (kWriting | kAddingChild)) != 0;
  if (modes == 0 || !is_news || !tree.has(relation)) return;
  held.any_on_tree = true;
  if ((modes & kWriting) != 0) held.writes_tree = true;
  if ((modes & kAddingChild) != 0) held.may_add_child = true;
}

void note_fast_path(HeldLocks& held, TableTree tree, PGPROC& proc) {
  LWLockAcquire(&proc.fpInfoLock, LW_SHARED);
  const Oid* group = proc.fpRelId;
  for (uint64 bits : fast_path_lock_bits(proc)) {
    for (int slot = 0; bits != 0; ++slot, bits >>= kBitsPerSlot) {
      const auto modes = static_cast<LOCKMASK>(bits & low_bits(kBitsPerSlot)) << AccessShareLock;
      note(held, tree, group[slot], modes);
    }
    group += kFastPathSlotsPerGroup;
  }
  LWLockRelease(&proc.fpInfoLock);
}

void note_lock_table(HeldLocks& held, TableTree tree, const PGPROC& proc) {
  for (int partition = 0; partition < NUM_LOCK_PARTITIONS; ++partition) {
    const auto* head = proclock_list(proc, partition);
    // A list that keeps an entry never looks empty, so this needs no lock.
    if (head->next == head) continue;

    LWLock* partition_lock = LockHashPartitionLockByIndex(partition);
    LWLockAcquire(partition_lock, LW_SHARED);
    for (const auto* link = head->next; link != head; link = link->next) {
      const auto* proclock = reinterpret_cast<const PROCLOCK*>(reinterpret_cast<const char*>(link) -
                                                               offsetof(PROCLOCK, procLink));
      const LOCKTAG& tag = proclock->tag.myLock->tag;
      if (tag.locktag_type == LOCKTAG_RELATION && tag.locktag_field1 == MyDatabaseId) {
        note(held, tree, tag.locktag_field2, proclock->holdMask);
      }
    }
    LWLockRelease(partition_lock);
  }
}

}  // namespace

HeldLocks locks_of_backend(PGPROC& proc, TableTree tree) {
  // In this order, since a lock can move from the fast path to the lock table, but never back.
  HeldLocks held;
  note_fast_path(held, tree, proc);
  if (!held.writes_tree) note_lock_table(held, tree, proc);
  return held;
}

void wait_for_moving_locks() {
  for (int partition = 0; partition < NUM_LOCK_PARTITIONS; ++partition) {
    LWLock* partition_lock = LockHashPartitionLockByIndex(partition);
    LWLockAcquire(partition_lock, LW_SHARED);
    LWLockRelease(partition_lock);
  }
}

HeldLocks locks_of_prepared(const PGPROC& proc, TableTree tree) {
  Assert(LWLockHeldByMe(TwoPhaseStateLock));
  HeldLocks held;
  note_lock_table(held, tree, proc);
  return held;
}

}  // namespace uuidx::pg
