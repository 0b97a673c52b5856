#include "io/text/stamps.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <string>

#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"

namespace volute::text {
namespace {

/// Each function takes what it names from the front of a text in lower case, or takes nothing.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  bool sign(std::string_view any_of) {
    const bool found = rest_.find_first_of(any_of) == 0;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  void skip(std::string_view any_of) { rest_.remove_prefix(std::min(rest_.find_first_not_of(any_of), rest_.size())); }

  std::optional<int> number(std::size_t least_digits, std::size_t most_digits) {
    const std::size_t size = std::min(rest_.find_first_not_of("0123456789"), rest_.size());
    if (size < least_digits || size > most_digits) return std::nullopt;
    const auto value = number_in<int>(rest_.substr(0, size));
    rest_.remove_prefix(size);
    return value;
  }

  double decimals() {
    double value = 0;
    for (double place = 0.1; !done() && is_digit(rest_[0]); place /= 10, rest_.remove_prefix(1))
      value += place * (rest_[0] - '0');
    return value;
  }

  /// Which of the words, from 1; or 0. Its first three letters will do.
  int word(std::initializer_list<std::string_view> words) {
    const std::string_view found = rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    const auto* match = std::find_if(words.begin(), words.end(), [&](std::string_view word) {
      return found == word || (found.size() >= 3 && word.substr(0, found.size()) == found);
    });
    if (match == words.end()) return 0;
    rest_.remove_prefix(found.size());
    return static_cast<int>(match - words.begin()) + 1;
  }

  int month() {
    return word({"january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
                 "november", "december"});
  }

 private:
  std::string_view rest_;
};

bool take_date(Scanner& text, Stamp& stamp) {
  Scanner rest = text;
  rest.word({"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});
  rest.skip(", ");
  const auto year = [&] {
    const auto whole = rest.number(4, 4), brief = whole ? whole : rest.number(2, 2);
    return whole.value_or(brief ? 2000 + *brief : 0);
  };
  const auto small = [&] { return rest.number(1, 2).value_or(0); };
  int y = 0, m = 0, d = 0;
  bool may_be_swapped = false;
  if (const auto first = rest.number(4, 4)) {
    y = *first;
    if (rest.sign("-/.")) m = std::max(rest.month(), small());
    if (rest.sign("-/.")) d = small();
  } else if (m = rest.month(); m > 0) {
    rest.skip(". ");
    d = small();
    rest.skip(", ");
    y = year();
  } else {
    d = small();
    const bool dotted = rest.sign("."), joined = dotted || rest.sign("-/");
    rest.skip(" ");
    m = rest.month();
    const bool named = m > 0;
    if (!named && joined) m = small();
    may_be_swapped = !named && !dotted && m <= 12 && d <= 12;
    if (m > 12 && !dotted) std::swap(m, d);
    if (rest.sign(named ? "-/ " : "-/.")) y = year();
  }
  if (y < 1900 || m < 1 || m > 12 || d < 1 || d > 31) return false;
  stamp.date = {y, m, d};
  stamp.may_be_swapped = may_be_swapped;
  text = rest;
  return true;
}

/// Seconds ahead of UTC.
double take_zone(Scanner& text) {
  constexpr std::array hours_ahead{1, 2, 1, -5, -4, -7, -6, -8, -7, 9, 9};
  if (const int zone = text.word({"cet", "cest", "bst", "est", "edt", "mst", "mdt", "pst", "pdt", "jst", "kst"}))
    return 3600.0 * hours_ahead.at(zone - 1);
  text.word({"z", "utc", "gmt"});
  const bool behind = text.sign("-");
  if (!behind && !text.sign("+")) return 0;
  const auto joined = text.number(4, 4);
  const int hours = joined ? *joined / 100 : text.number(1, 2).value_or(0);
  const int minutes = text.sign(":") ? text.number(2, 2).value_or(0) : joined.value_or(0) % 100;
  return (behind ? -60.0 : 60.0) * (60 * hours + minutes);
}

bool take_time(Scanner& text, Stamp& stamp) {
  const auto first = text.number(1, 4);
  if (!first || !text.sign(":")) return false;
  const auto second = text.number(1, 2);
  const bool has_third = text.sign(":");
  const auto third = has_third ? text.number(1, 2) : 0;
  if (!second || !third || *second > 59 || *third > 60) return false;
  const bool has_decimals = text.sign(has_third ? ".,:" : ".,");
  const double decimals = has_decimals ? text.decimals() : 0;
  text.skip(" ");
  const int half = text.word({"am", "pm"});
  if (half > 0 && *first > 12) return false;
  const int hours = half > 0 ? *first % 12 + 12 * (half - 1) : *first;
  text.skip(" ");
  stamp.has_time = true;
  stamp.may_be_minutes = !has_third && !has_decimals && half == 0 && !stamp.has_date();
  stamp.seconds = has_decimals && !has_third ? 60.0 * *first + *second + decimals
                                             : 3600.0 * hours + 60.0 * *second + *third + decimals - take_zone(text);
  return true;
}

/// Rewrites "[14:03:07]", "2:03:07 p.m.", "20250304T140307" and C's "Tue Mar  4 14:03:07 2025" in the usual forms.
std::string in_usual_form(std::string_view stamp) {
  if (stamp.size() > 2 && stamp.front() == '[' && stamp.back() == ']') stamp = stamp.substr(1, stamp.size() - 2);
  std::string text = lower(stamp);
  replace_all(text, "\u202f", " ");
  replace_all(text, ".m.", "m");
  const auto digits_at = [&](std::size_t at) {
    return std::min(text.find_first_not_of("0123456789", at), text.size()) - at;
  };
  if (digits_at(0) == 14) text.insert(8, "t");
  if (digits_at(0) == 8 && text.find_first_of("t_- ") == 8 && digits_at(9) == 6)
    return text.insert(13, ":").insert(11, ":").replace(8, 1, " ").insert(6, "-").insert(4, "-");
  const std::size_t colon = text.find(':'), last = text.rfind(' '), before = text.rfind(' ', colon);
  const bool ends_with_year = before < colon && colon < last && last + 5 == text.size() && digits_at(last + 1) == 4;
  return ends_with_year ? text.substr(0, before) + text.substr(last) + text.substr(before, last - before) : text;
}

/// Whether the dates that could be read either way have their month first; nothing if no date tells.
std::optional<bool> month_comes_first(const std::vector<Stamp>& stamps) {
  const auto doubtful = std::find_if(stamps.begin(), stamps.end(), [](const Stamp& s) { return s.may_be_swapped; });
  if (doubtful == stamps.end()) return false;
  // From one row to the next, a log goes on by days and not by months.
  const auto day_of = [](const Stamp& s, bool swap) {
    return swap && s.may_be_swapped ? days_from_1970(s.date[0], s.date[2], s.date[1])
                                    : days_from_1970(s.date[0], s.date[1], s.date[2]);
  };
  for (std::size_t i = 1; i < stamps.size(); ++i) {
    if (stamps[i].date == stamps[i - 1].date) continue;
    const auto gap = [&](bool swap) { return std::abs(day_of(stamps[i], swap) - day_of(stamps[i - 1], swap)); };
    if (gap(true) != gap(false)) return gap(true) < gap(false);
  }
  return std::nullopt;
}

}  // namespace

long days_from_1970(int year, int month, int day) {
  std::tm date{};
  date.tm_year = year - 1900;
  date.tm_mon = month - 1;
  date.tm_mday = day;
  return timegm(&date) / static_cast<long>(day_seconds);
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  constexpr std::size_t longest = 60;
  if (text.size() > longest) return std::nullopt;
  const std::string folded = in_usual_form(trim(text));
  Scanner rest(folded);
  Stamp stamp;
  if (take_date(rest, stamp)) {
    if (rest.done()) return stamp;
    rest.skip(", t_");
  }
  if (!take_time(rest, stamp) || !rest.done()) return std::nullopt;
  return stamp;
}

double Origin::since(const Origin& other) const {
  const double gap = seconds - other.seconds;
  return std::round(1e6 * (dated && other.dated ? gap : std::remainder(gap, day_seconds))) / 1e6;
}

Timeline timeline_of(const std::vector<Stamp>& stamps) {
  const std::optional<bool> swap = month_comes_first(stamps);
  Timeline line;
  long first_day = 0, day = 0;
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    const Stamp& stamp = stamps[i];
    if (stamp.has_date() && (i == 0 || stamp.date != stamps[i - 1].date)) {
      const auto [y, m, d] = stamp.date;
      day = stamp.may_be_swapped && swap.value_or(false) ? days_from_1970(y, d, m) : days_from_1970(y, m, d);
    } else if (!stamp.has_date() && i > 0 && stamp.seconds < stamps[i - 1].seconds - day_seconds / 2) {
      ++day;
    }
    if (i == 0) {
      first_day = day;
      line.origin = {day_seconds * static_cast<double>(day) + stamp.seconds, stamp.has_date() && swap.has_value()};
    }
    const double time = day_seconds * static_cast<double>(day - first_day) + (stamp.seconds - stamps[0].seconds);
    line.times.push_back(std::round(time * 1e9) / 1e9);
  }
  return line;
}

}  // namespace volute::text
