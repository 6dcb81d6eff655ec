// Checks the version of each value that a statement stores in a uuidx(n).
//
// PostgreSQL leaves out the cast to uuidx(n) where it takes an expression to have that modifier
// already. It can be wrong: a PL/pgSQL record may have changed since its statement was parsed, and
// a column definition list is compared with its rows by type alone. This puts the cast back.
#pragma once

namespace uuidx::pg {

void install_stored_versions_hook();

}  // namespace uuidx::pg
