#include "pg/check/catalog.h"

extern "C" {
#include <access/transam.h>
#include <catalog/dependency.h>
#include <catalog/pg_extension.h>
#include <catalog/pg_operator.h>
#include <commands/extension.h>
#include <miscadmin.h>
}

namespace uuidx::pg {
namespace {

Oid our_extension() { return get_extension_oid("uuidx", true); }

}  // namespace

void ObjectQueue::add(const ObjectAddress& object) {
  if (seen_ == nullptr) {
    HASHCTL options{};
    options.keysize = options.entrysize = sizeof object;
    options.hcxt = CurrentMemoryContext;
    seen_ = hash_create("uuidx objects", 16, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
  }
  bool found = false;
  void* entry = hash_search(seen_, &object, HASH_ENTER, &found);
  if (!found) objects_ = lappend(objects_, entry);
}

const ObjectAddress* ObjectQueue::next() {
  CHECK_FOR_INTERRUPTS();
  if (position_ == list_length(objects_)) return nullptr;
  return static_cast<const ObjectAddress*>(list_nth(objects_, position_++));
}

bool is_ours(Oid catalog, Oid object) {
  if (object < FirstNormalObjectId) return false;
  const Oid extension = getExtensionOfObject(catalog, object);
  return OidIsValid(extension) && extension == our_extension();
}

List* our_objects(Oid catalog) {
  List* objects = NIL;
  for_each_dependent({ExtensionRelationId, our_extension(), 0},
                     [&](const ObjectAddress& member, HeapTuple tuple) {
                       if (member.classId == catalog &&
                           row_of<FormData_pg_depend>(tuple).deptype == DEPENDENCY_EXTENSION) {
                         objects = lappend_oid(objects, member.objectId);
                       }
                     });
  return objects;
}

bool uses_our_operators(const ObjectAddress& object) {
  bool found = false;
  for_each_reference(object, [&](const ObjectAddress& used) {
    found = found || (used.classId == OperatorRelationId && is_ours(used.classId, used.objectId));
  });
  return found;
}

}  // namespace uuidx::pg
