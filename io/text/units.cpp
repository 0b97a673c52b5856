#include "io/text/units.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <udunits2.h>

#include "io/text/strings.hpp"

namespace volute::text {
namespace {

using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;

/// Typographic spellings in ASCII. There are two micro signs and two omegas.
std::string in_ascii(std::string_view text) {
  static constexpr std::pair<const char*, const char*> spellings[] = {
      {"\u00b5", "u"}, {"\u03bc", "u"}, {"\u03a9", "ohm"},    {"\u2126", "ohm"},   {"\u00b7", " "},  {"\u22c5", " "},
      {"\u00a0", " "}, {"\u202f", " "}, {"\u2009", " "},      {"\u00b9", "1"},     {"\u00b2", "2"},  {"\u00b3", "3"},
      {"\u207b", "-"}, {"\u2212", "-"}, {"\u00b0C", "degC"},  {"\u2103", "degC"},  {"\u00b0K", "K"}, {"\u212a", "K"},
      {"**", "^"},     {"\t", " "},     {"\u00b0", "degree"}, {"\u00ba", "degree"}};
  std::string result(text);
  for (const auto& [from, to] : spellings) replace_all(result, from, to);
  return result;
}

/// Only names with small powers. UDUNITS also knows factors and origins, and would read "4 mm 2" as 8 mm.
bool is_product_of_names(std::string_view unit) {
  constexpr std::size_t max_length = 40;
  if (unit.empty() || unit.size() > max_length) return false;
  if (std::count(unit.begin(), unit.end(), '(') != std::count(unit.begin(), unit.end(), ')')) return false;
  for (std::size_t i = 0; i < unit.size(); ++i) {
    const char c = unit[i];
    const char before = i > 0 ? unit[i - 1] : ' ';
    const bool power = c >= '1' && c <= '4' && (is_letter(before) || before == '^' || before == '-');
    const bool joint = i > 0 && std::string_view(" ^-*/.()_").find(c) != std::string_view::npos;
    if (!(is_letter(c) || c == '%' || power || joint) || (before == ' ' && c == '-')) return false;
  }
  return true;
}

/// to = scale * from + offset
struct Conversion {
  double scale{}, offset{};
};

/// The UDUNITS database, loaded at the first unit met. The library is not thread-safe.
class Database {
 public:
  static Database& instance() {
    static Database database;
    return database;
  }

  bool knows(std::string_view unit) {
    const std::lock_guard lock(mutex_);
    return parse(unit) != nullptr;
  }

  std::optional<Conversion> conversion(std::string_view from, std::string_view to) {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = cache_.try_emplace({std::string(from), std::string(to)});
    if (is_new) entry->second = derive(from, to);
    return entry->second;
  }

 private:
  Database() {
    ut_set_error_message_handler(ut_ignore);
    system_.reset(ut_read_xml(nullptr));
    if (!system_) throw std::runtime_error("Cannot read the UDUNITS-2 database: install it, or set UDUNITS2_XML_PATH.");
  }

  [[nodiscard]] Unit parse(std::string_view unit) const {
    std::string ascii(trim(in_ascii(unit)));
    if (ascii == "deg") ascii = "degree";
    return {is_product_of_names(ascii) ? ut_parse(system_.get(), ascii.c_str(), UT_ASCII) : nullptr, ut_free};
  }

  [[nodiscard]] std::optional<Conversion> derive(std::string_view from_name, std::string_view to_name) const {
    const Unit from = parse(from_name);
    const Unit to = to_name.empty() ? Unit(ut_get_dimensionless_unit_one(system_.get()), ut_free) : parse(to_name);
    if (!from || !to || ut_are_convertible(from.get(), to.get()) == 0) return std::nullopt;
    // UDUNITS also converts reciprocals (Hz to s), whose ratio has a dimension.
    const Unit ratio(ut_divide(from.get(), to.get()), ut_free);
    if (!ratio || ut_is_dimensionless(ratio.get()) == 0) return std::nullopt;
    const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(ut_get_converter(from.get(), to.get()), cv_free);
    if (!converter) return std::nullopt;
    const double offset = cv_convert_double(converter.get(), 0.0);
    return Conversion{cv_convert_double(converter.get(), 1.0) - offset, offset};
  }

  std::mutex mutex_;
  std::unique_ptr<ut_system, decltype(&ut_free_system)> system_{nullptr, ut_free_system};
  std::map<std::pair<std::string, std::string>, std::optional<Conversion>> cache_;
};

struct Number {
  double value{};
  std::string_view rest;
};

/// The number that starts the text; one beyond the range of a double comes back as NaN.
std::optional<Number> leading_number(std::string_view text) {
  text = trim(text);
  const bool typographic_minus = text.substr(0, 3) == "\u2212";
  const bool negative = typographic_minus || text.substr(0, 1) == "-";
  if (negative || text.substr(0, 1) == "+") text.remove_prefix(typographic_minus ? 3 : 1);
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.')) return std::nullopt;
  double value = NAN;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  return Number{negative ? 0.0 - value : value, trim(text.substr(end - text.data()))};
}

/// Removes the conversion's rounding error, so that "147 um" and "147e-6" are the same double.
double to_15_digits(double value) {
  const std::string digits = fmt::format("{:.15g}", value);
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

}  // namespace

double parse_quantity(std::string_view text, std::string_view unit, std::string_view bare_unit) {
  const auto number = leading_number(text);
  if (!number) throw BadValue("");
  double value = number->value;
  const std::string_view given = number->rest.empty() ? bare_unit : number->rest;
  if (!given.empty() && given != unit) {
    if (given[0] == ',' || is_digit(given[0])) throw BadValue("a number has a decimal point and no separators");
    auto& database = Database::instance();
    const auto conversion = database.conversion(given, unit);
    if (!conversion) {
      throw BadValue(in_quotes(given) +
                     (database.knows(given) ? " is a unit of another kind" : " is not a known unit"));
    }
    if (conversion->scale != 1.0 || conversion->offset != 0.0) {
      value = to_15_digits(conversion->scale * value + conversion->offset);
    }
  }
  if (!std::isfinite(value)) throw BadValue("that is beyond the range of a number");
  return value;
}

std::string_view unit_after_number(std::string_view text) { return leading_number(text).value_or(Number{}).rest; }

bool converts(std::string_view from, std::string_view to) {
  return from == to || Database::instance().conversion(from, to).has_value();
}

bool is_quantity(std::string_view text) {
  const auto number = leading_number(text);
  return number && (number->rest.empty() || Database::instance().knows(number->rest));
}

}  // namespace volute::text
