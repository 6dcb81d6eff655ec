// A UUID to text, in any style.
#pragma once

#include "core/styles.h"

namespace uuidx {

/// Room for the longest style (52 characters) and a terminator.
struct Text {
  std::array<char, 56> chars{};
  std::size_t length = 0;

  std::string_view view() const noexcept { return {chars.data(), length}; }
};

Text format(const Uuid& id, const Style& style) noexcept;

}  // namespace uuidx
