// Reading the system catalogs, without SQL and without the search_path.
#pragma once

#include "pg/glue.h"

extern "C" {
#include <access/genam.h>
#include <access/htup_details.h>
#include <access/table.h>
#include <catalog/pg_constraint.h>
#include <utils/catcache.h>
#include <utils/rel.h>
#include <utils/syscache.h>
}

namespace uuidx::pg {

template <typename Row>
const Row& row_of(HeapTuple tuple) {
  return *reinterpret_cast<const Row*>(GETSTRUCT(tuple));
}

/// Calls `visit(tuple, columns)` for each row that matches. With no index, it reads them all.
template <typename Visit>
void scan_catalog(Oid catalog, Oid index, std::span<ScanKeyData> keys, Visit visit) {
  Relation relation = table_open(catalog, AccessShareLock);
  SysScanDesc scan = systable_beginscan(relation, index, OidIsValid(index), nullptr,
                                        static_cast<int>(keys.size()), keys.data());
  while (HeapTuple tuple = systable_getnext(scan)) visit(tuple, RelationGetDescr(relation));
  systable_endscan(scan);
  table_close(relation, AccessShareLock);
}

/// A copy of the row's fixed columns, unless the object has just been dropped.
template <typename Row>
std::optional<Row> cached_row(SysCacheIdentifier cache, Oid object) {
  HeapTuple tuple = SearchSysCache1(cache, ObjectIdGetDatum(object));
  if (tuple == nullptr) return {};
  Row row{};
  std::memcpy(&row, GETSTRUCT(tuple),
              std::min<std::size_t>(sizeof row, tuple->t_len - tuple->t_data->t_hoff));
  ReleaseSysCache(tuple);
  return row;
}

/// Calls `visit(row)` for each row with this name, in a cache whose first key is the name.
template <typename Row, typename Visit>
void for_each_named(SysCacheIdentifier cache, const char* name, Visit visit) {
  CatCList* rows = SearchSysCacheList1(cache, CStringGetDatum(name));
  for (int i = 0; i < rows->n_members; ++i) visit(row_of<Row>(&rows->members[i]->tuple));
  ReleaseSysCacheList(rows);
}

inline ScanKeyData oid_key(AttrNumber column, Oid value) {
  ScanKeyData key;
  ScanKeyInit(&key, column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(value));
  return key;
}

/// Calls `visit(tuple, columns)` for each validated CHECK of a table, or else of a domain. One that
/// is not enforced is not validated either.
template <typename Visit>
void for_each_validated_check(Oid table, Oid domain, Visit visit) {
  std::array owner{oid_key(Anum_pg_constraint_conrelid, table),
                   oid_key(Anum_pg_constraint_contypid, domain)};
  scan_catalog(ConstraintRelationId, ConstraintRelidTypidNameIndexId, owner,
               [&](HeapTuple tuple, TupleDesc columns) {
                 const auto& row = row_of<FormData_pg_constraint>(tuple);
                 if (row.contype == CONSTRAINT_CHECK && row.convalidated) visit(tuple, columns);
               });
}

}  // namespace uuidx::pg
