// Look-up in tables whose entries have a lower-case `name`.
#pragma once

#include <algorithm>
#include <string_view>

namespace uuidx {

constexpr char ascii_lower(char c) noexcept {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

constexpr bool equals_ignoring_case(std::string_view text, std::string_view lower) noexcept {
  return std::equal(text.begin(), text.end(), lower.begin(), lower.end(),
                    [](char a, char b) { return ascii_lower(a) == b; });
}

/// The entry with this name in any letter case, or null.
template <typename Table>
constexpr const typename Table::value_type* find_named(const Table& table,
                                                       std::string_view name) noexcept {
  for (const auto& entry : table) {
    if (equals_ignoring_case(name, entry.name)) return &entry;
  }
  return nullptr;
}

}  // namespace uuidx
