// What differs between the versions of PostgreSQL in a process's entry in shared memory.
#pragma once

#include "pg/glue.h"

extern "C" {
#include <storage/proc.h>
}

namespace uuidx::pg {

/// The process's place in the array behind pg_stat_activity. Negative if it has none.
inline int backend_status_index(const volatile PGPROC& proc) {
#if PG_VERSION_NUM >= 170000
  return proc.vxid.procNumber;
#else
  return proc.backendId - 1;
#endif
}

/// A word for each group of the process's fast-path slots.
inline std::span<const uint64> fast_path_lock_bits(const PGPROC& proc) {
#if PG_VERSION_NUM >= 180000
  return {proc.fpLockBits, static_cast<std::size_t>(FastPathLockGroupsPerBackend)};
#else
  return {&proc.fpLockBits, 1};
#endif
}

#if PG_VERSION_NUM >= 180000
inline constexpr int kFastPathSlotsPerGroup = FP_LOCK_SLOTS_PER_GROUP;
#else
inline constexpr int kFastPathSlotsPerGroup = FP_LOCK_SLOTS_PER_BACKEND;
#endif

/// The head of the circular list of the process's PROCLOCKs in one partition of the lock table.
inline const auto* proclock_list(const PGPROC& proc, int partition) {
#if PG_VERSION_NUM >= 160000
  return &proc.myProcLocks[partition].head;
#else
  return &proc.myProcLocks[partition];
#endif
}

}  // namespace uuidx::pg
