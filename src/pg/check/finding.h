// Something in a database that will surprise its owner.
#pragma once

#include "pg/check/catalog.h"

namespace uuidx::pg {

/// Both texts are whole sentences. A remedy may end with a colon and a statement to run.
struct Problem {
  const char* description;
  const char* remedy;
};

struct Finding {
  ObjectAddress object;
  Problem problem;
};

/// Such as "policy own_rows on public.orders". Null if the object has just been dropped.
const char* name_of(const ObjectAddress& object);

void warn_of(const Finding& finding);

}  // namespace uuidx::pg
