// Which versions a column can hold. The planner and uuidx_check() both read them here.
#pragma once

#include "pg/versions/versions_allowed.h"

namespace uuidx::pg {

struct ColumnVersions {
  /// What the table's validated CHECKs allow, and those of them that its children inherit.
  VersionSet checked = VersionSet::all();
  VersionSet inherited = VersionSet::all();

  /// What the type allows. PostgreSQL can miss a typmod, and a domain's constraint that is added
  /// during a write, so a stray row can have another version.
  VersionSet of_type = VersionSet::all();

  List* validations = NIL;  // the transactions that last wrote the CHECKs that limit the version
  List* domains = NIL;
};

ColumnVersions read_column_versions(Oid table, const Var& column);

/// For a type by itself.
ColumnVersions read_type_versions(Oid type, int32 typmod);

}  // namespace uuidx::pg
