// The hash of a name, for UUIDs that are built from more than that.
#pragma once

#include "pg/glue.h"

namespace uuidx::pg {

/// A `text` is hashed as UTF-8 in any database, and a `bytea` as it is.
enum class Name : std::uint8_t { text, bytes };

/// The first 64 bits of the SHA-256 of argument `n`.
std::uint64_t sha256_word_of_arg(FunctionCallInfo fcinfo, int n, Name kind);

}  // namespace uuidx::pg
