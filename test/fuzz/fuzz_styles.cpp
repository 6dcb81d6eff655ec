// Every style: an accepted text holds the value's own spelling, so nothing was wrapped or dropped.
#include <cassert>

#include "core/format.h"
#include "core/names.h"
#include "core/parse.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace uuidx;
  const std::string_view input(data, size);
  for (const Style& style : kStyles) {
    const Parsed parsed = parse(input, style, Charset::utf8);
    assert(parsed.offset <= size);
    if (!parsed.ok()) continue;
    const Text text = format(parsed.id, style);
    assert(std::search(input.begin(), input.end(), text.view().begin(), text.view().end(),
                       [](char a, char b) { return ascii_lower(a) == ascii_lower(b); }) !=
           input.end());
  }
  return 0;
}
