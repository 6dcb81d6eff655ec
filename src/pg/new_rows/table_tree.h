// The tables through which a row can get into one table.
#pragma once

#include "pg/glue.h"

namespace uuidx::pg {

/// A table, its descendants, and its ancestors. An INSERT into a partitioned table makes a row's
/// key before it locks the partition, so the reader of a partition must mind its ancestors too.
struct TableTree {
  std::span<const Oid> members;  // sorted

  bool has(Oid relation) const {
    return std::binary_search(members.begin(), members.end(), relation);
  }

  bool operator==(const TableTree& other) const {
    return std::equal(members.begin(), members.end(), other.members.begin(), other.members.end());
  }
};

/// The tree with every change whose transaction has released its locks, in the current memory
/// context. Takes no lock on it. Raises an error if it can get rows that no local lock announces.
TableTree current_tree_of(Oid table);

/// Raises an error unless the relation is a plain or a partitioned table.
void require_table(Oid relation);

}  // namespace uuidx::pg
