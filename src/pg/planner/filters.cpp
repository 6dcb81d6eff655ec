#include "pg/planner/filters.h"

namespace uuidx::pg {

List* without_own(const List* rinfos) {
  return those_of<RestrictInfo>(
      rinfos, [](RestrictInfo* rinfo) { return !is_own(as_node(rinfo->clause)); });
}

List* final_quals(const RelState& state, const List* rinfos) {
  List* quals = without_own(rinfos);
  for (const Implied* implied : Elements<Implied>(state.of_scan)) {
    if (implied->replacement == NIL || !list_member_ptr(quals, implied->time_qual)) continue;
    Assert(implied->derived.exact && implied->derived.time.stored_in == 0);
    Assert(llast_node(RestrictInfo, implied->replacement)->security_level ==
           implied->time_qual->security_level);
    quals =
        list_concat_unique_ptr(list_delete_ptr(quals, implied->time_qual), implied->replacement);
  }
  return quals;
}

// A path keeps its own list of index clauses, so the key quals live on in those that use them.
void drop_redundant_quals(const RelState& state) {
  RelOptInfo* rel = state.table.rel;
  rel->baserestrictinfo = final_quals(state, rel->baserestrictinfo);
  for (IndexOptInfo* index : Elements<IndexOptInfo>(rel->indexlist)) {
    index->indrestrictinfo = final_quals(state, index->indrestrictinfo);
  }
  if (state.of_joins == NIL) return;

  // No join has been planned yet, so none will test a key qual.
  Assert(state.table.root->join_rel_list == NIL);
  rel->joininfo = without_own(rel->joininfo);
  for (ParamPathInfo* parameters : Elements<ParamPathInfo>(rel->ppilist)) {
    parameters->ppi_clauses = without_own(parameters->ppi_clauses);
  }
}

}  // namespace uuidx::pg
