#include "core/random_pool.h"

#include <openssl/rand.h>

#include "core/no_postgres.h"

namespace uuidx {

bool RandomPool::refill() noexcept {
  const bool filled =
      RAND_bytes(reinterpret_cast<unsigned char*>(words_.data()), sizeof words_) == 1;
  left_ = filled ? kWords : 0;
  return filled;
}

}  // namespace uuidx
