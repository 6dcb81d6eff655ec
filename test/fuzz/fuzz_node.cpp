// The MAC address of uuidx.node, against strtoull on its digits.
#include <cassert>
#include <string>

#include "core/node.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  if (const auto node = uuidx::parse_mac_address({data, size})) {
    std::string digits(data, size);
    std::erase_if(digits, [](char c) { return c == ':' || c == '-' || c == '.'; });
    assert(digits.size() == 12 && *node == std::stoull(digits, nullptr, 16));
  }
  return 0;
}
