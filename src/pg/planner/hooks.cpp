// Where the planner calls us. docs/contributing.md says why each step is right.
#include "pg/planner/hooks.h"

#include "pg/planner/filters.h"
#include "pg/planner/index_order.h"
#include "pg/planner/inject.h"
#include "pg/planner/paths.h"
#include "pg/versions/stored_versions.h"

extern "C" {
#include <catalog/pg_class.h>
#include <optimizer/planner.h>
#include <utils/guc.h>
}

namespace uuidx::pg {
namespace {

bool time_planning = true;
set_rel_pathlist_hook_type earlier_paths_hook = nullptr;
create_upper_paths_hook_type earlier_stage_hook = nullptr;

void on_table_built(PlannerInfo* root, RelOptInfo* rel, RangeTblEntry* entry) {
  if (time_planning) add_implied_ranges({root, static_cast<int>(rel->relid), entry}, rel);
}

void on_paths_made(PlannerInfo* root, RelOptInfo* rel, Index number, RangeTblEntry* entry) {
  // First, since TimescaleDB turns a table into a parent here, and needs all its conditions for it.
  if (earlier_paths_hook != nullptr) earlier_paths_hook(root, rel, number, entry);
  if (entry->inh && time_planning) append_partitions_in_time_order(root, rel);
  if (entry->rtekind != RTE_RELATION || entry->inh || entry->relkind == RELKIND_FOREIGN_TABLE)
    return;

  const QueryTable table{root, static_cast<int>(number), entry};
  if (has_useful_pathkeys(root, rel) && entry->tablesample == nullptr && !IS_DUMMY_REL(rel)) {
    add_paths_in_uuid_order(root, rel);
    if (time_planning) add_paths_in_time_order(table, rel);
  }
  if (time_planning) drop_needless_filters(table, rel);
}

// Before it sorts, the planner makes a partitioned table's paths anew, and calls no hook for that.
void on_stage_planned(PlannerInfo* root, UpperRelationKind stage, RelOptInfo* input,
                      RelOptInfo* output, void* extra) {
  if (earlier_stage_hook != nullptr) earlier_stage_hook(root, stage, input, output, extra);
  if (stage == UPPERREL_ORDERED && time_planning) append_partitions_in_time_order(root, output);
}

}  // namespace

void install_planner_hooks() {
  DefineCustomBoolVariable(
      "uuidx.enable_time_planning",
      "Enables the planner's use of a key for conditions and orders on its time.", nullptr,
      &time_planning, true, PGC_USERSET, GUC_EXPLAIN, nullptr, nullptr, nullptr);
  install_stored_versions_hook();
  install_table_hook<on_table_built>();
  earlier_paths_hook = set_rel_pathlist_hook;
  set_rel_pathlist_hook = on_paths_made;
  earlier_stage_hook = create_upper_paths_hook;
  create_upper_paths_hook = on_stage_planned;
}

// To call a support function, the planner loads the library. That is in time for the hooks.
SQL_FUNCTION(uuidx_load_planner) { PG_RETURN_POINTER(nullptr); }

}  // namespace uuidx::pg
