// TypeIDs: the parser accepts what the specification's grammar does, and each has one spelling.
#include <regex.h>

#include <cassert>
#include <string>

#include "core/typeid.h"

namespace {

regex_t compile(const char* pattern) {
  regex_t compiled;
  assert(regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) == 0);
  return compiled;
}

bool matches(const regex_t& pattern, const std::string& text) {
  return text.find('\0') == std::string::npos &&
         regexec(&pattern, text.c_str(), 0, nullptr, 0) == 0;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace uuidx;
  static const regex_t prefix = compile("^([a-z]([a-z_]{0,61}[a-z])?)?$");
  static const regex_t whole =
      compile("^([a-z]([a-z_]{0,61}[a-z])?_)?[0-7][0-9a-hjkmnp-tv-z]{25}$");
  const std::string input(data, size);

  const ParsedTypeId parsed = parse_typeid({data, size});
  assert(parsed.value.offset <= size);
  assert(parsed.value.fault != Fault::unexpected || parsed.value.offset < size);
  assert(parsed.value.ok() == matches(whole, input));
  assert(!parsed.value.ok() || format_typeid(parsed.value.id, parsed.prefix).view() == input);

  assert(check_typeid_prefix({data, size}).ok() == matches(prefix, input));
  return 0;
}
