#include "io/text/table_rows.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::text {
namespace {

bool is_number(const std::string& cell) {
  const auto plain = in_plain_digits(cell, marks_of(cell).decimal == ',' ? ',' : '.');
  return plain && is_quantity(*plain);
}

bool is_stamp(const std::string& cell) { return parse_stamp(cell).has_value(); }

bool is_value(const std::string& cell) { return is_number(cell) || is_stamp(cell); }

bool is_gap(const std::string& cell) { return cell.find_first_not_of('-') == std::string::npos; }

std::string cell_at(const Cells& cells, std::size_t index) { return index < cells.size() ? cells[index] : ""; }

std::string first_filled(const Cells& cells) {
  const auto cell = std::find_if(cells.begin(), cells.end(), [](const std::string& c) { return !c.empty(); });
  return cell == cells.end() ? "" : *cell;
}

[[noreturn]] void fail(const std::string& name, int line, const std::string& message) {
  throw InputError(fmt::format("{}:{}: {}.", name, line, message));
}

std::optional<Record> next_of(Records& records, const std::string& name) {
  auto record = records.next();
  if (record && record->text.size() > max_record_bytes)
    fail(name, record->line,
         fmt::format("the line has {} bytes; the limit is {}", record->text.size(), max_record_bytes));
  return record;
}

/// The separator that makes this a row of numbers. Commas come late, since they may be decimal marks.
std::optional<char> separator_of(const Record& record) {
  if (record.is_comment()) return std::nullopt;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const Cells cells = split_cells(record.text, separator);
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
    const auto values = std::count_if(cells.begin(), cells.end(), is_value);
    // A title such as "Run 3 of 5" has numbers between spaces too.
    const auto known = static_cast<std::size_t>(values + std::count(cells.begin(), cells.end(), "--"));
    if (numbers >= 1 && values >= 2 && (separator != ' ' || known == cells.size())) return separator;
  }
  return std::nullopt;
}

bool starts_with_value(const Record& record, char separator) {
  return is_value(first_filled(split_cells(record.text, separator)));
}

/// A line such as "Samples,41,41" is an instrument's setting, if a header follows and then rows that have no label.
/// A file's first line may start with its date instead, if that header comes next.
bool is_setting(const Record& record, char separator, Records rest, const std::string& name) {
  if (starts_with_value(record, separator)) {
    const auto next = Records(rest).next();
    const bool is_dated = record.line == 1 && is_stamp(first_filled(split_cells(record.text, separator)));
    const Cells cells = next ? split_cells(next->text, separator) : Cells();
    if (!is_dated || cells.size() < 2 || std::any_of(cells.begin(), cells.end(), is_value)) return false;
  }
  constexpr int most_settings = 200;
  bool has_header = false;
  for (int i = 0; i < most_settings; ++i) {
    const auto below = next_of(rest, name);
    if (!below) break;
    const auto its_separator = separator_of(*below);
    if (its_separator && starts_with_value(*below, *its_separator)) return has_header;
    has_header = !its_separator && (has_header || !below->is_comment());
  }
  return false;
}

/// What a spreadsheet's user, or an instrument, puts below the last row.
bool is_footer(const Cells& cells) {
  static const std::set<std::string> words{"total", "totals",  "sum", "mean",    "average", "avg",
                                           "min",   "minimum", "max", "maximum", "median"};
  const std::string first = first_filled(cells);
  if (words.count(lower(std::string(first.begin(), std::find_if_not(first.begin(), first.end(), is_letter)))) > 0)
    return true;
  return !first.empty() && !is_digit(first[0]) && first[0] != '#' && std::none_of(cells.begin(), cells.end(), is_value);
}

class RowParser {
 public:
  RowParser(const TableTop& top, const std::string& name, const Layout& layout, const TakeRow& take_row)
      : top_(top), name_(name), layout_(layout), take_row_(take_row) {
    for (const Record& record : top.preamble) preamble_.insert(trim(record.text));
  }

  Remarks parse(const std::string& decimal) {
    if (decimal.empty()) {
      detect_decimal_mark();
    } else {
      decimal_ = decimal == "comma" ? ',' : '.';
    }
    // A first row with a bad cell must not pass for a header.
    const auto above =
        std::find_if(top_.preamble.rbegin(), top_.preamble.rend(), [](const Record& r) { return !r.is_comment(); });
    if (above != top_.preamble.rend()) {
      const Cells cells = split_cells(above->text, top_.separator);
      const bool stamped = layout_.has_stamps && is_stamp(cell_at(cells, layout_.places[0].index));
      if (cells.size() <= layout_.width && (stamped || std::any_of(cells.begin(), cells.end(), is_number)))
        add_row(*above, cells);
    }
    std::optional<Record> footer;
    for_each_row([&](const Record& record, const Cells& cells) {
      const std::string key = cell_at(cells, layout_.places[0].index);
      const bool worded = key.empty() || !is_digit(key[0]);
      if (worded && !is_value(key) && is_footer(cells)) {
        if (!footer) footer = record;
      } else if (footer) {
        fail(name_, footer->line,
             fmt::format("found {} between the rows; expected numbers, or a # before a comment",
                         in_quotes(footer->text)));
      } else if (is_cut_short(record, cells)) {
        warn(record.line, "left out this last row, which is cut short");
      } else {
        add_row(record, cells);
      }
      return true;
    });
    if (footer) warn(footer->line, fmt::format("the table was taken to end above {}", in_quotes(footer->text)));
    return std::move(remarks_);
  }

 private:
  /// A cell, for a message.
  struct LocatedCell {
    std::string cell;
    int line{};
  };

  void warn(int line, const std::string& message) {
    remarks_.warnings.push_back(fmt::format("{}:{}: {}.", name_, line, message));
  }

  /// Until `visit` gives false. Joined files repeat their headers, which are skipped.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    Records records = top_.rest;
    for (std::optional<Record> record = top_.first_row; record; record = next_of(records, name_)) {
      if (record->is_comment() || (record->line > top_.first_row.line && preamble_.count(trim(record->text)) > 0))
        continue;
      const Cells cells = split_cells(record->text, top_.separator);
      if (!cells.empty() && !visit(*record, cells)) return;
    }
  }

  /// As a logger leaves a file that it is still writing.
  [[nodiscard]] bool is_cut_short(const Record& record, const Cells& cells) const {
    return record.line == top_.open_line && rows_ > 1 && !layout_.has_gaps &&
           std::any_of(layout_.places.begin(), layout_.places.end(),
                       [&](const Layout::Place& place) { return place.index >= cells.size(); });
  }

  /// Whether a number such as "1,020" would lie close to a whole one such as "980", if its mark were for thousands.
  static bool is_close_as_thousands(const std::string& doubtful, char mark, const std::string& whole) {
    if (whole.find_first_of(".,") != std::string::npos) return false;
    const double ratio =
        leading_number(in_plain_digits(doubtful, other_mark(mark)).value_or("")) / leading_number(whole);
    return ratio >= 1 && ratio <= 2;
  }

  /// "1,500" and "1.500" may each be 1.5 or 1500. Any other number of the wanted columns may tell; failing that, the
  /// neighbouring rows, the separator, or the other columns.
  void detect_decimal_mark() {
    const char usual = top_.separator == ';' ? ',' : '.';
    std::optional<LocatedCell> unusual;
    char by_neighbours = 0, by_others = 0;
    Cells before;
    for_each_row([&](const Record& record, const Cells& cells) {
      for (std::size_t p = layout_.has_stamps ? 1 : 0; p < layout_.places.size(); ++p) {
        const std::size_t index = layout_.places[p].index;
        const std::string cell = cell_at(cells, index), last = cell_at(before, index);
        const auto [sure, mark] = marks_of(cell);
        if (sure != 0) {
          decimal_ = sure;
          decimal_example_ = {cell, record.line};
          return false;
        }
        if (mark == other_mark(usual) && !unusual) unusual = {cell, record.line};
        // The usual mark is a decimal one, unless the first column would then fall back.
        if (mark != 0 && (mark != usual || p == 0) && is_close_as_thousands(cell, mark, last))
          by_neighbours = other_mark(mark);
        if (marks_of(last).doubtful == other_mark(usual) && is_close_as_thousands(last, other_mark(usual), cell))
          by_neighbours = usual;
      }
      for (std::size_t i = 0; i < cells.size() && by_others == 0; ++i) {
        if (const char sure = marks_of(cells[i]).decimal; sure != 0 && is_number(cells[i])) by_others = sure;
      }
      before = cells;
      return true;
    });
    if (decimal_ != 0) return;
    decimal_ = by_neighbours != 0 ? by_neighbours : usual;
    if (by_neighbours != 0 || !unusual) return;
    decimal_ = by_others;
    if (decimal_ != 0) return;
    fail(name_, unusual->line,
         fmt::format("the '{}' in {} may be a decimal mark or a thousands separator. Say which beside the file's "
                     "name, with decimal: point or decimal: comma",
                     other_mark(usual), in_quotes(unusual->cell)));
  }

  void add_stamp(const Cells& cells, int line) {
    const std::string time = cell_at(cells, layout_.places[0].index);
    const std::string cell = layout_.date ? cell_at(cells, *layout_.date) + " " + time : time;
    const auto stamp = parse_stamp(cell);
    if (!stamp || (rows_ > 0 && stamp->has_date() != remarks_.stamps[0].has_date())) {
      fail(name_, line,
           fmt::format("found {} for the time; expected a date or time of day, as in the first row",
                       cell.empty() ? "nothing" : in_quotes(cell)));
    }
    remarks_.stamps.push_back(*stamp);
    row_.push_back(0);
  }

  double number(const std::string& cell, const Layout::Place& place, int line) {
    const auto& [column, index, unit] = place;
    const auto plain = in_plain_digits(cell, decimal_);
    if (!plain && is_number(cell)) {
      fail(name_, line,
           fmt::format("found {} here, but the decimal mark is a {}{}. Use one decimal mark throughout",
                       in_quotes(cell), decimal_ == '.' ? "point" : "comma",
                       decimal_example_
                           ? fmt::format(" in {} on line {}", in_quotes(decimal_example_->cell), decimal_example_->line)
                           : ""));
    }
    if (decimal_example_ && plain && plain->size() < cell.size() && marks_of(cell).doubtful != 0 &&
        !warned_of_thousands_) {
      warned_of_thousands_ = true;
      warn(line, fmt::format("{} was read as {}, since the decimal mark is that of {} on line {}", in_quotes(cell),
                             excerpt(*plain), in_quotes(decimal_example_->cell), decimal_example_->line));
    }
    try {
      if (rows_ == 0 && row_.empty()) remarks_.has_unit = !unit_after_number(plain.value_or("")).empty();
      return parse_quantity(plain.value_or(""), column.unit, unit);
    } catch (const BadValue&) {
      const bool volts = plain && converts(unit_after_number(*plain), "V");
      fail(name_, line,
           fmt::format("found {} for the {}; expected a finite number{}{}", cell.empty() ? "nothing" : in_quotes(cell),
                       column.names[0], column.unit.empty() ? "" : ", bare or with a unit such as " + column.unit,
                       volts ? ". To convert volts, give a scale with its unit beside the file's name" : ""));
    }
  }

  void add_row(const Record& record, const Cells& cells) {
    if (cells.size() > layout_.width) {
      fail(name_, record.line,
           fmt::format("found {} cells in {}; expected {}, as at the top of the table", cells.size(),
                       in_quotes(record.text), layout_.width));
    }
    row_.clear();
    if (layout_.has_stamps) add_stamp(cells, record.line);
    while (row_.size() < layout_.places.size()) {
      const Layout::Place& place = layout_.places[row_.size()];
      const std::string cell = cell_at(cells, place.index);
      row_.push_back(layout_.has_gaps && is_gap(cell) ? NAN : number(cell, place, record.line));
    }
    take_row_(row_, record.line);
    ++rows_;
  }

  const TableTop& top_;
  const std::string& name_;
  const Layout& layout_;
  const TakeRow& take_row_;
  std::set<std::string_view> preamble_;
  char decimal_{};
  std::optional<LocatedCell> decimal_example_;  ///< The first number that shows the decimal mark
  bool warned_of_thousands_{};
  std::vector<double> row_;
  std::size_t rows_{};
  Remarks remarks_;
};

}  // namespace

std::optional<TableTop> find_top(std::string_view text, const std::string& name) {
  // Lines, not rows, so that the refusal comes before any parsing.
  const auto ends = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
  const bool open = !text.empty() && text.back() != '\n';
  const std::size_t lines = ends + (open ? 1 : 0);
  if (lines > max_table_rows)
    throw InputError(fmt::format("{}: the table has {} lines; the limit is {}.", name, lines, max_table_rows));
  Records records(text);
  std::vector<Record> preamble;
  for (auto record = next_of(records, name); record && preamble.size() <= max_preamble_lines;
       record = next_of(records, name)) {
    const auto separator = separator_of(*record);
    if (separator && !is_setting(*record, *separator, records, name))
      return TableTop{std::move(preamble), *record, *separator, records, open ? static_cast<int>(lines) : 0};
    preamble.push_back(*record);
  }
  return std::nullopt;
}

TableTop top_of(std::string_view text, const std::string& name, const std::string& wanted) {
  if (auto top = find_top(text, name)) return std::move(*top);
  const bool is_long = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) > max_preamble_lines;
  throw InputError(fmt::format("{}: found no row of numbers{}; expected columns of {}.", name,
                               is_long ? " near the top" : "", wanted));
}

Remarks parse_rows(const TableTop& top, const std::string& name, const Layout& layout, const std::string& decimal,
                   const TakeRow& take_row) {
  return RowParser(top, name, layout, take_row).parse(decimal);
}

}  // namespace volute::text
