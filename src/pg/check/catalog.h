// The objects in the catalogs: what they depend on, and which are ours.
#pragma once

#include "pg/util/catalog_rows.h"
#include "pg/util/expressions.h"
#include "pg/util/hash_map.h"
#include "pg/util/own_functions.h"

extern "C" {
#include <catalog/objectaddress.h>
#include <catalog/pg_depend.h>
}

namespace uuidx::pg {

/// Calls `visit(dependent, tuple)` for each row of pg_depend that refers to the object.
template <typename Visit>
void for_each_dependent(const ObjectAddress& object, Visit visit) {
  std::array keys{oid_key(Anum_pg_depend_refclassid, object.classId),
                  oid_key(Anum_pg_depend_refobjid, object.objectId)};
  scan_catalog(DependRelationId, DependReferenceIndexId, keys, [&](HeapTuple tuple, TupleDesc) {
    const auto& row = row_of<FormData_pg_depend>(tuple);
    visit(ObjectAddress{row.classid, row.objid, 0}, tuple);
  });
}

/// Calls `visit(reference)` for each row of pg_depend in which the object refers to another.
template <typename Visit>
void for_each_reference(const ObjectAddress& object, Visit visit) {
  std::array keys{oid_key(Anum_pg_depend_classid, object.classId),
                  oid_key(Anum_pg_depend_objid, object.objectId)};
  scan_catalog(DependRelationId, DependDependerIndexId, keys, [&](HeapTuple tuple, TupleDesc) {
    const auto& row = row_of<FormData_pg_depend>(tuple);
    visit(ObjectAddress{row.refclassid, row.refobjid, 0});
  });
}

/// Objects in the order in which they were added, each once. It may grow while it is read.
class ObjectQueue {
 public:
  void add(const ObjectAddress& object);

  /// Null at the end.
  const ObjectAddress* next();

  Elements<ObjectAddress> all() const { return Elements<ObjectAddress>(objects_); }

 private:
  HashMap<ObjectAddress, bool> seen_;
  List* objects_ = NIL;
  int position_ = 0;
};

/// InvalidOid in a database without the extension.
Oid our_schema();

/// The OIDs of this extension's members in one catalog.
List* our_objects(Oid catalog);

bool uses_our_operators(const ObjectAddress& object);

}  // namespace uuidx::pg
