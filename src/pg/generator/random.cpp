#include "pg/generator/random.h"

#include "core/openssl_reason.h"

namespace uuidx::pg {

void refill_random_pool() {
  if (random_pool.refill()) return;
  const char* reason = openssl_reason();
  ereport(ERROR, errcode(ERRCODE_SYSTEM_ERROR),
          errmsg("could not generate random bits: %s", reason));
}

}  // namespace uuidx::pg
