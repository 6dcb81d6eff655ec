#include "pg/planner/estimates/index_ends.h"

#include "core/distance.h"

extern "C" {
#include <access/genam.h>
#include <access/itup.h>
#include <access/relscan.h>
#include <access/table.h>
#include <catalog/pg_am.h>
#include <catalog/pg_class.h>
#include <optimizer/paths.h>
#include <parser/parsetree.h>
#include <utils/fmgroids.h>
#include <utils/snapmgr.h>
}

namespace uuidx::pg {

const IndexOptInfo* find_leading_index(PlannerInfo* root, const VariableStatData& column) {
  if (!column.acl_ok || column.rel == nullptr || column.rel->indexlist == NIL) return nullptr;
  const RangeTblEntry* table = planner_rt_fetch(static_cast<int>(column.rel->relid), root);
  if (table->inh || table->relkind == RELKIND_PARTITIONED_TABLE) return nullptr;

  const Oid less = default_operator(UUIDOID, UUIDOID, BTLessStrategyNumber);
  ListCell* cell = nullptr;
  foreach (cell, column.rel->indexlist) {
    auto* index = lfirst_node(IndexOptInfo, cell);
    if (index->relam == BTREE_AM_OID && index->indpred == NIL && !index->hypothetical &&
        index->canreturn[0] && match_index_to_operand(column.var, 0, index) &&
        get_op_opfamily_strategy(less, index->opfamily[0]) == BTLessStrategyNumber) {
      return index;
    }
  }
  return nullptr;
}

std::span<const double> read_index_end(PlannerInfo* root, const IndexOptInfo& index, End end,
                                       const Uuid& edge, std::span<double> distances) {
  const bool top = end == End::top;
  ScanKeyData beyond_edge;
  ScanKeyEntryInitialize(&beyond_edge, 0, 1, top ? BTGreaterStrategyNumber : BTLessStrategyNumber,
                         UUIDOID, InvalidOid, top ? F_UUID_GT : F_UUID_LT, to_datum(edge));

  // The planner holds locks on both.
  Relation table =
      table_open(planner_rt_fetch(static_cast<int>(index.rel->relid), root)->relid, NoLock);
  Relation btree = index_open(index.indexoid, NoLock);
  IndexScanDesc scan = index_beginscan(table, btree, SnapshotAny,
#if PG_VERSION_NUM >= 180000
                                       nullptr,
#endif
                                       1, 0);
  scan->xs_want_itup = true;
  index_rescan(scan, &beyond_edge, 1, nullptr, 0);

  const ScanDirection inwards =
      top == index.reverse_sort[0] ? ForwardScanDirection : BackwardScanDirection;
  std::size_t count = 0;
  while (count < distances.size() && index_getnext_tid(scan, inwards) != nullptr) {
    bool is_null = false;
    const Datum key = index_getattr(scan->xs_itup, 1, scan->xs_itupdesc, &is_null);
    if (!is_null) distances[count++] = distance(to_uuid(key), edge);
  }

  index_endscan(scan);
  index_close(btree, NoLock);
  table_close(table, NoLock);
  return distances.first(count);
}

}  // namespace uuidx::pg
