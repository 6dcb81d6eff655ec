#include "core/typeid.h"

#include "core/no_postgres.h"

namespace uuidx {
namespace {

constexpr Style kSuffix{"", Digits::typeid_suffix};
constexpr std::string_view kSeparator = "_";
constexpr std::string_view kLetter = "a letter from a to z";

static_assert(kMaxTypeIdPrefix + kSeparator.size() + radix_of(kSuffix.digits).length() <
              Text{}.chars.size());

constexpr Parsed unexpected_at(std::size_t offset, std::string_view expected) noexcept {
  return {.fault = Fault::unexpected, .offset = offset, .expected = expected};
}

}  // namespace

Parsed check_typeid_prefix(std::string_view prefix) noexcept {
  for (std::size_t i = 0; i < prefix.size(); ++i) {
    if (i == kMaxTypeIdPrefix) return unexpected_at(i, "the end of the prefix");
    const bool is_letter = prefix[i] >= 'a' && prefix[i] <= 'z';
    const bool is_inside = i > 0 && i + 1 < prefix.size();
    if (!is_letter && !(is_inside && prefix[i] == '_')) return unexpected_at(i, kLetter);
  }
  return {};
}

Text format_typeid(const Uuid& id, std::string_view prefix) noexcept {
  Text text;
  text.append(prefix);
  if (!prefix.empty()) text.append(kSeparator);
  text.append(format(id, kSuffix).view());
  return text;
}

ParsedTypeId parse_typeid(std::string_view input) noexcept {
  const std::size_t separator = input.rfind(kSeparator);
  if (separator == std::string_view::npos) return {"", parse_untrimmed(input, kSuffix)};
  if (separator == 0) return {"", unexpected_at(0, kLetter)};

  const std::string_view prefix(input.data(), separator);
  if (const Parsed fault = check_typeid_prefix(prefix); !fault.ok()) return {prefix, fault};

  const std::size_t start = separator + kSeparator.size();
  input.remove_prefix(start);
  Parsed value = parse_untrimmed(input, kSuffix);
  value.offset += start;
  return {prefix, value};
}

}  // namespace uuidx
