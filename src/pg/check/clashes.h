// The user's functions and casts that stop working as they did, once ours stand beside them.
//
// Each role has a search_path of its own, so any two schemas are taken to be on one.
#pragma once

#include "pg/check/finding.h"

namespace uuidx::pg {

std::optional<Problem> function_clash(Oid function);

std::optional<Problem> cast_clash(Oid cast);

}  // namespace uuidx::pg
