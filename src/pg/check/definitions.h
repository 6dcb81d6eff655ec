// The queries and expressions that the catalogs hold for an object.
#pragma once

#include "pg/check/catalog.h"

namespace uuidx::pg {

struct Definition {
  List* trees = NIL;       // as C strings, for stringToNode()
  Oid table = InvalidOid;  // or view, to which the object belongs
  bool is_view = false;

  /// What a user calls `object`, whose definition this is: a view, and not its rule.
  ObjectAddress shown_as(const ObjectAddress& object) const {
    return is_view ? ObjectAddress{RelationRelationId, table, 0} : object;
  }
};

/// For an object as pg_depend names it: a view's definition is its rule's.
Definition definition_of(const ObjectAddress& object);

/// A List of those trees that have a node with one of these marks in their text. Searching a tree's
/// text costs far less than reading it.
List* trees_with(const Definition& definition, std::initializer_list<const char*> marks);

/// The catalogs that definition_of() reads.
List* catalogs_of_definitions();

}  // namespace uuidx::pg
