// The type's input: the vector path and the general one must agree.
#include <cassert>

#include "core/hex.h"
#include "core/parse.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace uuidx;
  const std::string_view input(data, size);
  const Parsed parsed = parse_any(input, Charset::utf8);
  assert(parsed.offset <= size);

  const Parsed plain = parse_any(input, Charset::other);
  assert(!plain.ok() || (parsed.ok() && parsed.id == plain.id));

  if (size == kCanonicalLength) {
    Uuid vector;
    Uuid reference;
    const bool valid = parse_canonical(data, vector);
    assert(valid == portable::parse_canonical(data, reference));
    assert(!valid || (vector == reference && parsed.ok() && parsed.id == vector));
  }
  return 0;
}
