// Which function or operator the parser would choose, among a set of our choosing.
//
// The parser's own entry points take their candidates from the session's search_path and check its
// privileges. The questions here are about other sessions: a restore, or one without the extension.
#pragma once

#include "pg/util/expressions.h"

extern "C" {
#include <catalog/namespace.h>
}

namespace uuidx::pg {

// A set of overloads is a List of FuncCandidateList, each of one entry.

List* operators_named(const char* name, Oid schema);

/// Those with this operator's name and schema.
List* operators_beside(Oid op);

/// Those in any schema that take `count` arguments, with defaults cut and a variadic one spread.
List* functions_named(const char* name, int count);

using Overloads = Elements<_FuncCandidateList>;

inline std::span<const Oid> parameters_of(FuncCandidateList overload) {
  return {overload->args, static_cast<std::size_t>(overload->nargs)};
}

inline bool takes_exactly(FuncCandidateList overload, std::span<const Oid> types) {
  const std::span<const Oid> parameters = parameters_of(overload);
  return std::equal(parameters.begin(), parameters.end(), types.begin(), types.end());
}

template <typename Predicate>
List* overloads_where(const List* overloads, Predicate keep) {
  List* kept = NIL;
  for (FuncCandidateList overload : Overloads(overloads)) {
    if (keep(overload->oid)) kept = lappend(kept, overload);
  }
  return kept;
}

struct Choice {
  Oid chosen = InvalidOid;
  bool ambiguous = false;
};

/// Of several exact matches, the first is chosen.
Choice choose_overload(const List* overloads, std::span<const Oid> argument_types);

}  // namespace uuidx::pg
