#include "io/text/numbers.hpp"

#include <locale>
#include <sstream>

#include "io/text/strings.hpp"

namespace volute::text {
namespace {

std::size_t end_of_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && is_digit(text[at])) ++at;
  return at;
}

/// The bytes of a thousands separator at the start of the text, or 0.
std::size_t separator_size(std::string_view text, char mark) {
  if (text.empty()) return 0;
  if (text[0] == mark) return 1;
  for (const std::string_view blank : {" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"}) {
    if (text.substr(0, blank.size()) == blank) return blank.size();
  }
  return 0;
}

std::size_t after_sign(std::string_view cell) {
  return cell.substr(0, 3) == "\u2212" ? 3 : static_cast<std::size_t>(cell.find_first_of("+-") == 0);
}

}  // namespace

std::optional<std::string> in_plain_digits(std::string_view cell, char decimal) {
  const char group = other_mark(decimal);
  const std::size_t start = after_sign(cell);
  std::size_t at = end_of_digits(cell, start);
  std::string plain(cell.substr(0, at));
  if (at > start && at - start <= 3 && cell[start] != '0') {
    while (const std::size_t size = separator_size(cell.substr(at), group)) {
      if (end_of_digits(cell, at + size) != at + size + 3) break;
      plain += cell.substr(at + size, 3);
      at += size + 3;
    }
    // Thousands are not grouped before an exponent.
    if (plain.size() < at && cell.find_first_of("eE", at) == at) return std::nullopt;
  }
  if (at < cell.size() && cell[at] == decimal) {
    const std::size_t end = end_of_digits(cell, at + 1);
    plain.append(".").append(cell.substr(at + 1, end - at - 1));
    at = end;
  }
  if (cell.find_first_of(".,", at) == at) return std::nullopt;
  return plain.append(cell.substr(at));
}

Marks marks_of(std::string_view cell) {
  const std::size_t mark = cell.find_first_of(".,");
  if (mark == std::string_view::npos) return {};
  const auto with_point = in_plain_digits(cell, '.'), with_comma = in_plain_digits(cell, ',');
  if (with_point == with_comma) return {};  // Not a number, or the mark is in its unit
  if (with_point && with_comma) return {0, cell[mark]};
  return {with_point ? '.' : ',', 0};
}

double leading_number(const std::string& text) {
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  double value = 0;
  stream >> value;
  return value;
}

}  // namespace volute::text
