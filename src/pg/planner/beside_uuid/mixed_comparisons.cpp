// Comparisons of a uuidx with a uuid.
#include "pg/planner/expressions.h"

namespace uuidx::pg {

// Our operator cannot search an index on the uuid side; the built-in one can search both sides'.
// Against a mere value ours stays: only so does the planner know that a uuidx column is fixed, and
// take the order of an index's later columns.
SQL_FUNCTION(uuidx_mixed_support) {
  const SupportRequestSimplify* request = simplify_request(fcinfo);
  if (request == nullptr) PG_RETURN_POINTER(nullptr);

  Node* left = as_node(linitial(request->fcall->args));
  Node* right = as_node(lsecond(request->fcall->args));
  const int strategy = strategy_of_function(request->fcall->funcid);
  if (strategy == 0 || !contain_var_clause(right)) PG_RETURN_POINTER(nullptr);
  PG_RETURN_POINTER(make_comparison(default_operator(UUIDOID, UUIDOID, strategy), left, right));
}

}  // namespace uuidx::pg
