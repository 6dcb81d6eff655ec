#include "core/random_pool.h"

#include <openssl/rand.h>

#include <algorithm>

#include "core/no_postgres.h"

namespace uuidx {

bool RandomPool::refill() noexcept {
  last_fill_ = std::clamp(4 * last_fill_, kFewestWords, kMostWords);
  const bool filled = RAND_bytes(reinterpret_cast<unsigned char*>(words_.data()),
                                 static_cast<int>(last_fill_ * sizeof words_[0])) == 1;
  left_ = filled ? last_fill_ : 0;
  return filled;
}

}  // namespace uuidx
