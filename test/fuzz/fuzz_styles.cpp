// Every style: an accepted text holds the value's own spelling, so nothing was wrapped or dropped.
#include <cassert>

#include "core/format.h"
#include "core/names.h"
#include "core/parse.h"

namespace {

// Input may lack the zeros before a number, and the padding after it.
std::string_view without_filling(std::string_view text, const uuidx::Style& style) {
  if (const auto numeral = numeral_of(style.digits)) {
    while (text.size() > 1 && text.front() == numeral->alphabet.front()) text.remove_prefix(1);
  }
  return text.substr(0, text.find('='));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace uuidx;
  const std::string_view input(data, size);
  for (const Style& style : kStyles) {
    const Parsed parsed = parse(input, style, Charset::utf8);
    assert(parsed.offset <= size);
    if (!parsed.ok()) continue;
    const Text text = format(parsed.id, style);
    const std::string_view needed = without_filling(text.view(), style);
    assert(std::search(input.begin(), input.end(), needed.begin(), needed.end(),
                       [](char a, char b) { return ascii_lower(a) == ascii_lower(b); }) !=
           input.end());
  }
  return 0;
}
