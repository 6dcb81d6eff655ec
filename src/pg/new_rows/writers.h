// The open transactions that write a tree of tables.
#pragma once

#include "pg/new_rows/table_tree.h"

namespace uuidx::pg {

/// No later than the start of any transaction, this one included, that was a writer of the tree
/// before the call and still is one after it. DT_NOEND if there is none, and DT_NOBEGIN if nothing
/// is known of its start.
TimestampTz earliest_writer_start(TableTree tree);

}  // namespace uuidx::pg
