// What happens when the library is loaded.
#include <pthread.h>

#include "pg/generator/backend.h"
#include "pg/generator/settings.h"
#include "pg/generator/shared_memory.h"
#include "pg/planner/hooks.h"

extern "C" {
#include <miscadmin.h>

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init() {  // NOLINT(bugprone-reserved-identifier): PostgreSQL's name
  using namespace uuidx::pg;
  if (pthread_atfork(nullptr, nullptr, forget_inherited_state) != 0) {
    ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("could not register a fork handler"));
  }
  install_planner_hooks();
  define_settings();
  if (process_shared_preload_libraries_in_progress) request_shared_memory();
}
}
