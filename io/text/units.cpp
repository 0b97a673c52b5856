#include "io/text/units.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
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
      {"\u00b5", "u"},     {"\u03bc", "u"},  {"\u03a9", "ohm"},   {"\u2126", "ohm"},   {"\u00b7", " "},
      {"\u22c5", " "},     {"\u00a0", " "},  {"\u202f", " "},     {"\u2009", " "},     {"\u00b9", "1"},
      {"\u00b2", "2"},     {"\u00b3", "3"},  {"\u207b", "-"},     {"\u2212", "-"},     {"\u00b0C", "degC"},
      {"\u2103", "degC"},  {"\u00b0K", "K"}, {"\u00b0F", "degF"}, {"\u00baC", "degC"}, {"\u00baK", "K"},
      {"\u212a", "K"},     {"**", "^"},      {"deg. ", "deg "},   {"\t", " "},         {"\u00b0", "degree"},
      {"\u00ba", "degree"}};
  std::string result(text);
  for (const auto& [from, to] : spellings) replace_all(result, from, to);
  return result;
}

/// A run of letters and underscores, or else one character.
std::string word_at(const std::string& text, std::size_t at) {
  std::size_t end = at + 1;
  while (is_letter(text[at]) && end < text.size() && (is_letter(text[end]) || text[end] == '_')) ++end;
  return text.substr(at, end - at);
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

/// UDUNITS reads "degrees K" as an angle times a temperature, and knows "G" only as a prefix.
std::string in_udunits_spelling(const std::string& unit) {
  static const std::map<std::string, std::string> spellings{
      {"G", "gauss"},     {"Gs", "gauss"}, {"mG", "milligauss"}, {"kG", "kilogauss"}, {"deg", "degree"},
      {"degs", "degree"}, {"secs", "s"},   {"msec", "ms"},       {"msecs", "ms"},     {"usec", "us"},
      {"mins", "min"},    {"hrs", "h"},    {"cps", "Hz"},        {"Amps", "A"},       {"amps", "A"}};
  static const std::map<std::string, std::string> scales{
      {"k", "K"},          {"kelvin", "K"}, {"kelvins", "K"},       {"c", "degC"},
      {"celsius", "degC"}, {"f", "degF"},   {"centigrade", "degC"}, {"fahrenheit", "degF"}};
  static const std::set<std::string> prefixes{"nano", "micro", "milli", "centi", "kilo", "mega"};
  std::string result;
  for (std::size_t at = 0; at < unit.size();) {
    const std::string word = word_at(unit, at), folded = lower(word);
    at += word.size();
    const bool joins = at + 1 < unit.size() && (unit[at] == ' ' || unit[at] == '-') && is_letter(unit[at + 1]);
    const std::string next = joins ? word_at(unit, at + 1) : "";
    if (const auto scale = scales.find(lower(next));
        scale != scales.end() && (folded == "deg" || folded == "degree" || folded == "degrees")) {
      result += scale->second;
      at += 1 + next.size();
    } else if (joins && prefixes.count(folded) > 0) {
      result += folded;
      ++at;
    } else {
      const auto spelling = spellings.find(word);
      result += spelling != spellings.end() ? spelling->second : word;
    }
  }
  return result;
}

/// What a deck counts. To UDUNITS a turn or a cycle is 2 pi.
bool is_counted(const std::string& unit) {
  static const std::set<std::string> nouns{"turn", "pancake", "sector", "cell", "layer", "bundle"};
  std::string noun = lower(unit);
  if (!noun.empty() && noun.back() == 's') noun.pop_back();
  return nouns.count(noun) > 0;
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
    const std::string ascii = in_udunits_spelling(std::string(trim(in_ascii(unit))));
    return {is_product_of_names(ascii) ? ut_parse(system_.get(), ascii.c_str(), UT_ASCII) : nullptr, ut_free};
  }

  /// UDUNITS gives an angle no dimension, and so would let one scale any unit unseen.
  static bool has_angle(const Unit& unit) {
    std::array<char, 128> definition{};
    ut_format(unit.get(), definition.data(), definition.size() - 1, UT_ASCII | UT_DEFINITION);
    return std::string_view(definition.data()).find("rad") != std::string_view::npos;
  }

  [[nodiscard]] std::optional<Conversion> derive(std::string_view given, std::string_view to_name) const {
    std::string from_name(trim(given));
    if (to_name.empty() && is_counted(from_name)) return Conversion{1, 0};
    if (to_name == "K" && (from_name == "C" || from_name == "F")) from_name.insert(0, "deg");
    // The applied field is in air, where an oersted is a gauss.
    if (to_name == "T" && (from_name == "Oe" || from_name == "kOe")) replace_all(from_name, "Oe", "G");
    if (to_name == "Hz" && lower(from_name).find("cycles") == 0) from_name.replace(0, 6, "count");
    const Unit from = parse(from_name);
    const Unit to = to_name.empty() ? Unit(ut_get_dimensionless_unit_one(system_.get()), ut_free) : parse(to_name);
    if (!from || !to || ut_are_convertible(from.get(), to.get()) == 0) return std::nullopt;
    if (has_angle(from) && !has_angle(to)) return std::nullopt;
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

}  // namespace

double to_15_digits(double value) {
  const std::string digits = fmt::format("{:.15g}", value);
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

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
