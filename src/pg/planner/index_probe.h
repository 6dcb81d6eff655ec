// A look at the outermost entries of an index, which statistics cannot keep up with.
#pragma once

#include "core/estimates.h"
#include "pg/planner/histogram.h"

namespace uuidx::pg {

enum class End : std::uint8_t { bottom, top };

/// A btree index on all of the table's rows that begins with this column. Null if there is none,
/// or if the user may not see all rows.
const IndexOptInfo* find_leading_index(PlannerInfo* root, const VariableStatData& column);

/// Fills `distances` with how far the entries beyond `edge` are from it, outermost first. Reads one
/// page of each upper level and at most four leaves. Reads no table page, so a dead row counts
/// until a scan has marked its entry.
Overhang::Sample read_index_end(const IndexOptInfo& index, End end, const Uuid& edge,
                                std::span<double> distances);

}  // namespace uuidx::pg
