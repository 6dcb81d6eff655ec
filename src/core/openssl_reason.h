#pragma once

#include <openssl/err.h>

namespace uuidx {

/// Why the last OpenSSL call failed. Empties the error queue, which the server's TLS code shares.
inline const char* openssl_reason() noexcept {
  const char* reason = ERR_reason_error_string(ERR_peek_error());
  ERR_clear_error();
  return reason != nullptr ? reason : "no reason given";
}

}  // namespace uuidx
