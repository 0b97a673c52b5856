#include <algorithm>
#include <map>

#include "io/text/measurements.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

/// Only these spellings, since "2G tape" is no field and "sample 3C" no temperature.
std::size_t size_of_unit(std::string_view text, const std::string& unit) {
  static const std::multimap<std::string, std::string_view> spellings{
      {"K", "K"},     {"K", "kelvin"},   {"K", "Kelvin"},   {"K", "\u00b0C"}, {"K", "\u00b0K"},
      {"T", "T"},     {"T", "mT"},       {"T", "tesla"},    {"T", "Tesla"},   {"rad", "\u00b0"},
      {"rad", "deg"}, {"rad", "degree"}, {"rad", "degrees"}};
  for (auto [entry, end] = spellings.equal_range(unit); entry != end; ++entry) {
    const std::size_t size = entry->second.size();
    if (text.substr(0, size) != entry->second) continue;
    if (size == text.size() || !(is_letter(text[size]) || is_digit(text[size]) || text[size] == '/')) return size;
  }
  return 0;
}

/// Such as the tape's own Tc, an uncertainty, or the end of a range.
bool is_something_else(std::string_view before) {
  const std::string lead = lower(trim(before.substr(before.size() - std::min<std::size_t>(before.size(), 30))));
  const std::string_view word = std::string_view(lead).substr(0, lead.find_last_not_of(" =:,;\t\"") + 1);
  for (const std::string_view end : {"tc", "critical temperature", "\u00b1", "+/-", " to", "step", "steps of"}) {
    if (word.size() >= end.size() && word.substr(word.size() - end.size()) == end) return true;
  }
  return lead.size() >= 2 && lead.back() == '-' && is_digit(lead[lead.size() - 2]);
}

}  // namespace

std::optional<std::string> condition_in(std::string_view titles, const std::string& unit) {
  std::map<double, std::string> found;
  const std::string folded = lower(titles);
  if (unit == "T" && (folded.find("self-field") != std::string::npos || folded.find("self field") != std::string::npos))
    found[0] = "0 T";
  for (std::size_t start = 0; (start = titles.find_first_of("0123456789", start)) != std::string_view::npos;) {
    std::size_t end = std::min(titles.find_first_not_of("0123456789", start), titles.size());
    if (end + 1 < titles.size() && (titles[end] == '.' || titles[end] == ',') && is_digit(titles[end + 1]))
      end = std::min(titles.find_first_not_of("0123456789", end + 1), titles.size());
    const std::size_t symbol = std::min(titles.find_first_not_of(" ,;\t\"", end), titles.size());
    const std::size_t size = size_of_unit(titles.substr(symbol), unit);
    const std::string_view digits = titles.substr(start, end - start);
    const bool negative =
        start > 1 && titles[start - 1] == '-' && (titles[start - 2] == ' ' || titles[start - 2] == '=');
    // In "Run 3, T = 65 K" the letter is a name.
    const bool is_name = size > 0 && trim(titles.substr(symbol + size, 3)).find_first_of("=:") == 0;
    if (size > 0 && !is_name && !is_something_else(titles.substr(0, start))) {
      const std::string value =
          (negative ? "-" : "") +
          in_plain_digits(digits, digits.find(',') == std::string_view::npos ? '.' : ',').value_or("") + " " +
          std::string(titles.substr(symbol, size));
      try {
        found[parse_quantity(value, unit)] = value;
      } catch (const BadValue&) {
        return std::nullopt;
      }
    }
    start = end;
  }
  if (found.size() != 1) return std::nullopt;
  return found.begin()->second;
}

}  // namespace volute::text
