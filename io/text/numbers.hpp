#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace volute::text {

/// What the points and commas in a number say of its decimal mark. Each is '.', ',' or 0.
struct Marks {
  char decimal{};   ///< Where it can be no other, as in "0,5", "1,234.5" and "1,234,567"
  char doubtful{};  ///< The sign in "1,500" or "1.500", each of which may be 1.5 or 1500
};

Marks marks_of(std::string_view cell);

constexpr char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

/// With a decimal point, and without the points, commas, spaces or apostrophes between its thousands. Nothing if the
/// other mark stands anywhere else. What follows the number stays.
std::optional<std::string> in_plain_digits(std::string_view cell, char decimal);

/// Nothing unless the whole text is one number, as a program writes it.
template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// That the text starts with, or 0. Unlike strtod, it ignores the program's locale.
double leading_number(const std::string& text);

}  // namespace volute::text
