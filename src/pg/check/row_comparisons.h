// Comparisons of rows that a dump cannot restore.
//
// A comparison of rows has an operator for each column, but SQL has room for one name. PostgreSQL
// prints the first column's, with its schema, and a restore then seeks every column's operator in
// that schema. Where the first is ours, "(id, n) > ..." fails for want of our ">" for integers.
//
// More operators would be no cure. Copies of the built-in ones would take every comparison, and
// its indexes, from whoever has our schema before pg_catalog. Polymorphic ones would make those of
// arrays and enums ambiguous. Ours cannot move to pg_catalog, because released dumps name their
// schema and the extension is relocatable.
#pragma once

#include "pg/check/definitions.h"
#include "pg/check/finding.h"

namespace uuidx::pg {

/// In the text of a tree that compares rows: by order, and for equality with a sub-select.
inline constexpr const char* kRowComparisonMark = "{ROWCOMPARE";
inline constexpr const char* kRowTestMark = ":testexpr {BOOLEXPR";

inline constexpr const char* kRowRemedy =
    "Define it again with the first column of both rows cast to uuid or timestamptz, as in "
    "(id::uuid, n) > (...).";

/// The OIDs of the columns' operators, if the node compares rows; otherwise NIL.
List* row_operators(Node* node);

/// Whether the first of those operators, the one that a dump names, is ours.
bool begins_with_ours(const List* operators);

/// For the first such comparison.
std::optional<Problem> row_comparison_problem(const Definition& definition);

}  // namespace uuidx::pg
