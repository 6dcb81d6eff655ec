// A library that has the postmaster draw from uuidx's random bits, before it forks any backend.
#include "pg/glue.h"

namespace {

const char* generate(const char* symbol) {
  const auto function =
      reinterpret_cast<PGFunction>(load_external_function("uuidx", symbol, true, nullptr));
  return DatumGetCString(DirectFunctionCall1(uuid_out, DirectFunctionCall1(function, 0)));
}

}  // namespace

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init() {  // NOLINT(bugprone-reserved-identifier): PostgreSQL's name
  elog(LOG, "the postmaster drew %s and %s", generate("uuidx_v4"), generate("uuidx_v1"));
}
}
