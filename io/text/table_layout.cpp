#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/strings.hpp"
#include "io/text/table.hpp"
#include "io/text/table_header.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

/// A column, and the name or number that the deck gave for it, if any.
struct Wanted : Column {
  std::string chosen;
};

using Pair = std::array<Wanted, 2>;

/// With a scale such as 100 A/V, the second is a column of volts.
Pair wanted_of(const Columns& columns, const Selection& selection) {
  Pair wanted{{{columns[0], selection.time}, {columns[1], selection.column}}};
  wanted[1].unit = scaling_of(selection, columns[1].unit).reading_unit;
  if (converts(wanted[1].unit, "V")) wanted[1].names.insert(wanted[1].names.end(), {"voltage", "shunt", "v", "u"});
  return wanted;
}

struct Header {
  Cells cells;
  int line{};

  /// The one column that fits best: by name and unit, or failing that by either, or by a hint.
  [[nodiscard]] std::optional<std::size_t> find(const Wanted& column) const {
    const std::size_t number = ordinal_of(column.chosen);
    if (!column.chosen.empty() && number == 0) {
      const auto called = columns_called(cells, column.chosen);
      return called.size() == 1 ? std::optional(called[0]) : std::nullopt;
    }
    std::vector<int> scores(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (number > 0 && i + 1 != number) continue;
      const Heading heading(cells[i]);
      const int marks = static_cast<int>(heading.has_name_of(column)) + static_cast<int>(heading.has_unit_of(column));
      scores[i] = marks > 0 ? 2 * marks : static_cast<int>(heading.hints_at(column));
    }
    const auto best = std::max_element(scores.begin(), scores.end());
    if (best == scores.end() || *best == 0 || std::count(scores.begin(), scores.end(), *best) > 1) return std::nullopt;
    return best - scores.begin();
  }
};

/// How people say that a column has no unit.
bool is_pure(const std::string& unit) { return unit == "-" || unit == "1"; }

/// A row such as "ms, kA", "Second, Volt" or "hh:mm:ss, kA" under the names.
bool is_row_of_units(const Cells& cells, const Pair& wanted) {
  const auto count = [&](const std::string& like) {
    return std::count_if(cells.begin(), cells.end(), [&](const std::string& cell) {
      const bool bracketed = cell.size() > 2 && (cell[0] == '(' || cell[0] == '[');
      const std::string unit = bracketed ? cell.substr(1, cell.size() - 2) : cell;
      return (!unit.empty() && converts(unit, like)) || (like.empty() && (unit.empty() || is_pure(unit)));
    });
  };
  const bool has_first = count(wanted[0].unit) > 0, has_second = count(wanted[1].unit) > 0 || count("V") > 0;
  const bool has_blank = cells[0].empty() || is_pure(cells[0]) || cells[0].find(":mm") != std::string::npos;
  return (has_second && (has_first || has_blank)) || (has_first && cells.size() == 1);
}

/// The unit of voltage that a heading gives, or "V" if it only has a voltage's name; or else nothing.
std::string volts_in(const Heading& heading, const Column& column) {
  if (heading.has_unit_of(column)) return {};
  // After the column's own name, the "v" of "current_v2" is no unit.
  const bool is_numbered = heading.has_name_of(column) && !heading.unit.empty() && is_digit(heading.unit.back());
  const std::vector<std::string> words = is_numbered ? std::vector<std::string>() : heading.words();
  for (const std::string& word : words) {
    if (word != "v" && converts(word, "V")) return word;
    if (lower(word) == "mv") return "mV";
  }
  static const std::set<std::string> names{"v", "u", "voltage", "spannung", "tension", "vshunt", "ushunt", "vout"};
  const auto is_name = [](const std::string& word) { return names.count(lower(word)) > 0; };
  return !heading.bracketed && std::any_of(words.begin(), words.end(), is_name) ? "V" : "";
}

/// The last record above the numbers that names both columns, even a comment, as NumPy writes. Failing that, the last
/// that has enough cells.
std::optional<Header> find_header(const TableTop& top, const Pair& wanted) {
  const std::size_t width = split_cells(top.first_row.text, top.separator).size();
  std::optional<Header> commented, last;
  for (auto record = top.preamble.rbegin(); record != top.preamble.rend(); ++record) {
    Cells cells = header_cells(*record, top.separator);
    if (!cells.empty() && is_row_of_units(cells, wanted)) {
      const Cells names = record + 1 == top.preamble.rend() ? Cells() : header_cells(*(record + 1), top.separator);
      if (names.size() <= width) cells.resize(std::max(cells.size(), names.size()));
      cells = with_units(names, cells);
    }
    const auto is_dashes = [](const std::string& cell) { return cell.find_first_not_of("-=: ") == std::string::npos; };
    if (cells.size() < 2 || std::all_of(cells.begin(), cells.end(), is_dashes)) continue;
    Header header{cells, record->line};
    const bool names_first = header.find(wanted[0]).has_value(), names_second = header.find(wanted[1]).has_value();
    if (record->is_comment()) {
      const bool names_values = names_second || !volts_in(Heading(cells.back()), wanted[1]).empty();
      if (!commented && names_first && names_values && cells.size() == width) commented = std::move(header);
    } else if (names_first && names_second && (!last || cells.size() == width)) {
      return header;
    } else if (commented || names_first || names_second) {
      // A title may name a quantity too, but not with its unit in brackets.
      const auto has_brackets = [](const std::string& cell) { return Heading(cell).bracketed; };
      const auto says_nothing = [&](const std::string& cell) {
        return !has_brackets(cell) && volts_in(Heading(cell), wanted[1]).empty();
      };
      const bool beats_last =
          !last || (cells.size() == width && std::any_of(cells.begin(), cells.end(), has_brackets) &&
                    std::all_of(last->cells.begin(), last->cells.end(), says_nothing));
      if (commented) return commented;
      return beats_last ? header : last;
    } else if (!last) {
      last = std::move(header);
    }
  }
  return commented ? commented : last;
}

/// As in "Milliseconds" or "mm from the hub". Shorter words, and "in" or "as", are too often something else.
std::string unit_among_words(const Heading& heading, const Column& column) {
  static const std::set<std::string> brief{"ms", "us", "ns", "hr", "mm", "cm", "km",
                                           "ft", "mA", "kA", "mT", "mK", "mW"};
  if (column.unit.empty()) return {};
  for (const std::string& word : heading.words()) {
    if ((brief.count(word) > 0 || (word.size() > 2 && lower(word) != "day")) && converts(word, column.unit))
      return word;
  }
  return {};
}

/// The unit that a heading gives its column, if any. Throws BadValue rather than drop a prefix unseen.
std::string unit_of(const Heading& heading, const Column& column) {
  // Nobody logs in megaseconds, megateslas or megakelvins, or a field in grams.
  static const std::map<std::string, std::string> in_any_case{{"ms", "ms"}, {"mt", "mT"}, {"mk", "mK"},
                                                              {"g", "G"},   {"kg", "kG"}, {"oe", "Oe"}};
  if (const auto unit = in_any_case.find(lower(heading.unit));
      unit != in_any_case.end() && converts(unit->second, column.unit))
    return unit->second;
  if (heading.unit == "M" + column.unit &&
      std::none_of(heading.text.begin(), heading.text.end(), [](char c) { return c >= 'a' && c <= 'z'; })) {
    throw BadValue(
        fmt::format("found {} in the heading {}, where capitals may hide m{}; write its name in lower case too",
                    in_quotes(heading.unit), in_quotes(heading.text), column.unit));
  }
  if (heading.has_unit_of(column)) return heading.unit_like(column.unit);
  if (column.unit.empty() && is_pure(heading.unit)) return {};
  if (column.unit == "A" && !heading.unit_like("A/m").empty()) {
    throw BadValue(
        fmt::format("found a current per width in the heading {}; expected the whole current, in a unit such as A",
                    in_quotes(heading.text)));
  }
  if (std::string among = unit_among_words(heading, column); !among.empty()) return among;
  std::string folded = lower(heading.unit);
  if (folded.empty()) return {};
  if (folded == lower(column.unit)) return column.unit;
  // Capitals leave no doubt, unless M could be milli or mega.
  if (folded == "k" + lower(column.unit)) return "k" + column.unit;
  if ((folded[0] != 'm' || folded == "mm" || folded == "min") && converts(folded, column.unit)) return folded;
  const bool miscased = converts(folded, column.unit) || (folded.size() == 2 && folded.substr(1) == lower(column.unit));
  if (heading.bracketed || miscased) {
    throw BadValue(fmt::format("found {} in the heading {}; expected a unit of {} such as {}, in its own letter case",
                               in_quotes(heading.unit), in_quotes(heading.text), column.names[0], column.unit));
  }
  return {};
}

/// An oscilloscope lists its settings above the table, as in "Vertical Units,V".
std::string unit_in_settings(const TableTop& top, std::size_t index) {
  for (const Record& record : top.preamble) {
    const Cells cells = header_cells(record, top.separator);
    if (cells.size() < 2) continue;
    const std::string name = lower(cells[0]);
    if (name.find("unit") != std::string::npos && (name.find("vertical") == 0 || name.find('y') == 0))
      return cells[std::clamp<std::size_t>(index, 1, cells.size() - 1)];
  }
  return {};
}

/// A line such as "# units: s, V", where the values could be in no other unit that it lists.
bool titles_give_volts(const TableTop& top, const Column& column) {
  return std::any_of(top.preamble.begin(), top.preamble.end(), [&](const Record& record) {
    const std::vector<std::string> words = Heading(std::string(record.text)).words();
    const auto has = [&](const std::string& like) {
      return std::any_of(words.begin(), words.end(), [&](const std::string& word) { return converts(word, like); });
    };
    return lower(record.text).find("unit") != std::string::npos && has("V") && !has(column.unit);
  });
}

class LayoutFinder {
 public:
  LayoutFinder(const TableTop& top, const std::string& name, const Columns& columns, const Selection& selection)
      : top_(top),
        name_(name),
        values_(columns[1]),
        selection_(selection),
        wanted_(wanted_of(columns, selection)),
        row_(split_cells(top.first_row.text, top.separator)),
        header_(find_header(top, wanted_).value_or(Header{{}, top.first_row.line})) {}

  Layout find(std::vector<std::string>& warnings) {
    Layout layout{{{wanted_[0]}, {wanted_[1]}}, row_.size()};
    find_stamps();
    if (!header_.cells.empty() && row_.size() > header_.cells.size() && top_.separator == ',') {
      throw InputError(
          fmt::format("{}:{}: found {} cells under {} headings. With decimal commas or thousands separators, separate "
                      "the cells by semicolons or tabs.",
                      name_, top_.first_row.line, row_.size(), header_.cells.size()));
    }
    const auto [first, second] = find_indices(layout.width);
    layout.places[0].index = first;
    layout.places[1].index = second;
    layout.has_stamps = std::count(stamps_.begin(), stamps_.end(), first) > 0;
    if (layout.has_stamps && date_ && *date_ + 1 == first) layout.date = date_;
    try {
      layout.places[0].unit = first_unit(heading_at(first), layout.has_stamps);
      layout.places[1].unit = second_unit(second, warnings);
    } catch (const BadValue& fault) {
      fail(fault.what());
    }
    return layout;
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(fmt::format("{}:{}: {}.", name_, header_.line, message));
  }

  [[nodiscard]] Heading heading_at(std::size_t index) const {
    return Heading(index < header_.cells.size() ? header_.cells[index] : "");
  }

  void find_stamps() {
    if (wanted_[0].unit != "s") return;
    for (std::size_t i = 0; i < row_.size(); ++i) {
      const auto stamp = parse_stamp(row_[i]);
      if (!stamp) continue;
      const bool is_date = !stamp->has_time && i + 1 < row_.size() && parse_stamp(row_[i] + " " + row_[i + 1]);
      is_date ? void(date_ = i) : stamps_.push_back(i);
    }
    // Between spaces, a date and its time are two cells under one heading.
    if (date_ && top_.separator == ' ' && header_.cells.size() + 1 == row_.size())
      header_.cells.insert(header_.cells.begin() + static_cast<std::ptrdiff_t>(*date_), "");
  }

  [[nodiscard]] std::string choices() const {
    return header_.cells.empty() ? "it has no header" : "the headings are " + list_of_headings(header_.cells);
  }

  [[nodiscard]] std::optional<std::size_t> marked(const Wanted& column) const {
    if (const std::size_t number = ordinal_of(column.chosen); number > 0) {
      if (number > std::max(row_.size(), header_.cells.size()))
        fail(fmt::format("there is no column {}, in rows of {}", number, row_.size()));
      return number - 1;
    }
    const auto index = header_.find(column);
    if (!index && !column.chosen.empty())
      fail(fmt::format("{} is not the heading of exactly one column; {}", in_quotes(column.chosen), choices()));
    return index;
  }

  /// A header that names both may be wider than the first row.
  std::array<std::size_t, 2> find_indices(std::size_t& width) const {
    std::optional<std::size_t> first = marked(wanted_[0]);
    const std::optional<std::size_t> second = marked(wanted_[1]);
    if (first && first == date_) ++*first;
    if (!first && stamps_.size() == 1) first = stamps_[0];
    if (first && second && first != second) {
      width = std::max(width, header_.cells.size());
      return {*first, *second};
    }
    std::vector<std::size_t> filled;
    for (std::size_t i = 0; i < row_.size(); ++i) {
      if (!row_[i].empty() && i != date_) filled.push_back(i);
    }
    const auto is_left_out = [&](std::size_t c, std::optional<std::size_t> index) {
      return !wanted_[c].chosen.empty() && std::count(filled.begin(), filled.end(), index) == 0;
    };
    const bool both_chosen = !wanted_[0].chosen.empty() && !wanted_[1].chosen.empty();
    if (both_chosen) fail("time and column are the same column");
    if (filled.size() == 2 && !is_left_out(0, first) && !is_left_out(1, second)) {
      bool swapped = first == filled[1] || second == filled[0];
      if (!wanted_[0].chosen.empty()) swapped = first == filled[1];
      if (!wanted_[1].chosen.empty()) swapped = second == filled[0];
      return {filled[swapped ? 1 : 0], filled[swapped ? 0 : 1]};
    }
    // A deck that picks one of several channels leaves the first column to the time.
    if (!first && second && !wanted_[1].chosen.empty() && filled[0] != second && header_.cells.empty())
      return {filled[0], *second};
    const bool has_volts = std::any_of(header_.cells.begin(), header_.cells.end(), [&](const std::string& cell) {
      return !volts_in(Heading(cell), wanted_[1]).empty();
    });
    fail(fmt::format(
        "found {} columns, and cannot tell which are {} and {}; {}. Give their names or numbers, as in "
        "{{file: ..., time: {}, column: {}}}{}",
        filled.size(), wanted_[0].names[0], wanted_[1].names[0], choices(), first.value_or(0) + 1,
        second.value_or(first == 1U ? 2 : 1) + 1, has_volts ? ". A column of volts needs a scale too" : ""));
  }

  [[nodiscard]] std::string first_unit(const Heading& heading, bool has_stamps) const {
    const std::string& given = selection_.time_unit;
    if (given.empty()) return has_stamps ? "" : unit_of(heading, wanted_[0]);
    if (!converts(given, wanted_[0].unit)) {
      throw BadValue(fmt::format("found {} for time_unit; expected a unit of {} such as {}", in_quotes(given),
                                 wanted_[0].names[0], wanted_[0].unit));
    }
    return given;
  }

  [[nodiscard]] std::string second_unit(std::size_t index, std::vector<std::string>& warnings) const {
    const Scaling scaling = scaling_of(selection_, values_.unit);
    if (scaling.has_unit && scaling.reading_unit.empty()) return {};
    const Wanted& column = wanted_[1];
    Heading heading = heading_at(index);
    if (const std::string unit = unit_in_settings(top_, index); !unit.empty() && !heading.bracketed)
      heading = Heading(heading.text + " (" + unit + ")");
    if (scaling.has_unit) return unit_of(heading, column);
    if (!heading.bracketed && !heading.has_name_of(column) && !heading.hints_at(column) &&
        !heading.has_unit_of(column) && titles_give_volts(top_, column))
      heading = Heading(heading.text + " (V)");

    const std::string advice =
        fmt::format("Give its scale beside the file's name, as in {{file: ..., scale: 100 {}/V}}", column.unit);
    if (std::string volts = volts_in(heading, column); !volts.empty() && !column.unit.empty()) {
      if (column.unit == "V") return volts;
      // A bare scale is in SI, like any bare number, which leaves no doubt for whole volts.
      if (scaling.is_given && parse_quantity("1", "V", volts) == 1) return {};
      throw BadValue(fmt::format("the column {} holds volts, and not the {} in {}. {}", in_quotes(heading.text),
                                 column.names[0], column.unit, advice));
    }
    std::string unit = unit_of(heading, column);
    const std::vector<std::string> words = heading.words();
    if (!unit.empty() || words.empty() || heading.has_name_of(column) || heading.hints_at(column) || scaling.is_given)
      return unit;
    static const std::set<std::string> quantities{"current", "field", "temperature", "temp", "pressure"};
    if (quantities.count(lower(words[0])) > 0 && column.chosen.empty()) {
      throw BadValue(
          fmt::format("the column {} does not seem to hold the {}. If it does, say so beside the file's "
                      "name, with column: {}, and with a scale if it needs one",
                      in_quotes(heading.text), column.names[0], index + 1));
    }
    if (lower(words[0]) == "ch" || lower(words[0]) == "channel" || lower(words[0]) == "ampl") {
      warnings.push_back(fmt::format("{}:{}: {} has no unit, and was taken to be in {}. Is it in volts? {}.", name_,
                                     header_.line, in_quotes(heading.text), column.unit, advice));
    }
    return unit;
  }

  const TableTop& top_;
  const std::string& name_;
  const Column& values_;
  const Selection& selection_;
  Pair wanted_;
  Cells row_;  ///< The first
  Header header_;
  std::vector<std::size_t> stamps_;  ///< Its cells that have a date or time, but for `date_`
  std::optional<std::size_t> date_;  ///< One whose time of day is in the next
};

}  // namespace

Layout find_layout(const TableTop& top, const std::string& name, const Columns& columns, const Selection& selection,
                   std::vector<std::string>& warnings) {
  return LayoutFinder(top, name, columns, selection).find(warnings);
}

bool heads_values(const TableTop& top, const Columns& columns, const Selection& selection) {
  const Pair wanted = wanted_of(columns, selection);
  const auto header = find_header(top, wanted);
  return header && header->find(wanted[1]);
}

}  // namespace volute::text
