#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/deck/limits.hpp"
#include "io/deck/stages.hpp"
#include "io/deck/table_files.hpp"
#include "io/files/errors.hpp"
#include "io/text/measurements.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::deck {
namespace {

namespace fs = std::filesystem;

constexpr int max_bad_rows = 5;  ///< More would only repeat the same mistake

bool is_scalar(const Node& node) { return node.kind == Node::Kind::scalar; }

std::string word_of(const Node& node) { return text::lower(text::trim(node.text)); }

std::string out_of_order(const Quantity& x, double value, double before) {
  return fmt::format("found {1} {0} after {2} {0}; expected each {3} to be above the one before.", x.unit, value,
                     before, x.noun);
}

class ValueReader {
 public:
  ValueReader(const Key& key, const Node& node, const std::string& path, const fs::path& folder, Findings& findings)
      : key_(key), node_(node), path_(path), folder_(folder), findings_(findings) {}

  void read() {
    std::visit(
        Overloaded{[&](double* value) { *value = number(key_, node_, path_).value_or(0.0); },
                   [&](std::optional<double>* value) { *value = number(key_, node_, path_); },
                   [&](int* value) { *value = whole_number(node_, path_).value_or(0); },
                   [&](std::optional<int>* value) { *value = whole_number(node_, path_); },
                   [&](bool* value) { read_flag(*value); },
                   [&](std::string* value) {
                     if (!is_scalar(node_)) refuse(node_, path_, "text, in quotes if it has a colon or brackets");
                     *value = node_.text;
                   },
                   [&](std::optional<fs::path>* value) {
                     read_file(node_, path_, TableKind::none,
                               [&](const TableFile& file) { *value = fs::canonical(file.path); });
                   },
                   [&](std::vector<double>* values) { read_list(*values); },
                   [&](std::vector<int>* values) { read_list(*values); },
                   [&](std::vector<std::string>* names) { read_names(*names); },
                   [&](const Choice& choice) { read_choice(choice); }, [&](const Count& count) { read_count(count); },
                   [&](const Rows& rows) {
                     read_rows(rows);
                     if (rows.thinning) findings_.rows[path_].tolerance = rows.thinning->tolerance;
                   },
                   [&](const Measurements& table) { read_measurements(table); },
                   [&](const auto&) { throw std::logic_error(path_ + " does not hold a single value"); }},
        key_.target);
  }

 private:
  void refuse(const Node& node, const std::string& path, const std::string& expected, const std::string& reason = {}) {
    findings_.error(
        path, node.origin,
        fmt::format("found {}{}; expected {}.", node.describe(), reason.empty() ? "" : " (" + reason + ")", expected));
  }

  std::optional<double> number(const Key& key, const Node& node, const std::string& path) {
    const Quantity& quantity = key.quantity;
    double value = 0.0;
    try {
      value = text::parse_quantity(node.text, quantity.unit);
    } catch (const text::BadValue& fault) {
      const std::string example = quantity.example.empty() ? "" : ", such as " + quantity.example;
      refuse(node, path, (&node == &node_ ? key.expected() : key.expected_number()) + example, fault.what());
      return std::nullopt;
    }
    if (!key.range.contains(value)) {
      refuse(node, path, key.expected_number());
      return std::nullopt;
    }
    if (value != 0.0 && !key.usual_range.contains(value) && !warned_) {
      warned_ = true;
      findings_.warn(
          path, node.origin,
          fmt::format("{} is unusual; most are {}.{}", node.describe(), key.usual_range.describe(quantity.unit),
                      quantity.unit.empty() ? "" : " Check the unit: a bare number is in " + quantity.unit + "."));
    }
    return value;
  }

  std::optional<int> whole_number(const Node& node, const std::string& path) {
    const auto value = number(key_, node, path);
    if (!value) return std::nullopt;
    const bool fractional = *value != std::floor(*value);
    if (fractional || std::abs(*value) > 1e9) {
      refuse(node, path, key_.expected_number(), fractional ? "fractions are not supported" : "too large");
      return std::nullopt;
    }
    return static_cast<int>(*value);
  }

  std::optional<fs::path> existing_file(const Node& node) {
    if (!is_scalar(node) || node.text.empty()) {
      refuse(node, path_, key_.expected());
      return std::nullopt;
    }
    std::string with_slashes = node.text;  // As typed on Windows
    std::replace(with_slashes.begin(), with_slashes.end(), '\\', '/');
    for (const fs::path& file : {folder_ / node.text, folder_ / with_slashes, fs::path(node.text)}) {
      std::error_code ignored;
      if (fs::is_regular_file(file, ignored)) return file;
    }
    refuse(node, path_, key_.expected() + ", relative to the deck",
           "there is no file " + (folder_ / text::excerpt(node.text)).string());
    return std::nullopt;
  }

  template <class T>
  void read_list(std::vector<T>& values) {
    const auto add = [&](const Node& node, const std::string& path) {
      if constexpr (std::is_same_v<T, int>) {
        values.push_back(whole_number(node, path).value_or(0));
      } else {
        values.push_back(number(key_, node, path).value_or(0.0));
      }
    };
    if (is_scalar(node_)) return add(node_, path_);
    if (node_.kind != Node::Kind::list) return refuse(node_, path_, key_.expected());
    if (node_.children.size() > max_entries)
      return refuse(node_, path_, fmt::format("at most {} entries", max_entries));
    for (std::size_t i = 0; i < node_.children.size(); ++i)
      add(node_.children[i], child_path(path_, std::to_string(i)));
  }

  void read_names(std::vector<std::string>& names) {
    if (node_.kind != Node::Kind::list || !std::all_of(node_.children.begin(), node_.children.end(), is_scalar))
      return refuse(node_, path_, key_.expected());
    for (const Node& name : node_.children) names.push_back(name.text);
  }

  void read_flag(bool& value) {
    const std::string word = word_of(node_);
    value = word == "true" || word == "yes" || word == "on";
    if (!value && word != "false" && word != "no" && word != "off") refuse(node_, path_, key_.expected());
  }

  void read_choice(const Choice& choice) {
    const auto& names = choice.names;
    const std::string word = word_of(node_);
    const auto match = std::find(names.begin(), names.end(), word);
    if (match != names.end()) return choice.set(match - names.begin());
    if (choice.number != nullptr && !word.empty() && !text::is_letter(word[0])) {
      *choice.number = number(key_, node_, path_).value_or(0.0);
      return choice.set(names.size());
    }
    const auto guess = text::nearest(word, names);
    refuse(node_, path_, key_.expected(), guess ? "did you mean \"" + *guess + "\"?" : "");
  }

  void read_count(const Count& count) {
    Division& value = *count.value = {};
    if (word_of(node_) == "auto") return;
    if (is_scalar(node_) && text::is_quantity(node_.text)) {
      value.count = whole_number(node_, path_).value_or(0);
      return;
    }
    if (!count.takes_places || node_.kind != Node::Kind::list || node_.children.empty())
      return refuse(node_, path_, key_.expected());
    if (node_.children.size() > max_entries)
      return refuse(node_, path_, fmt::format("at most {} entries", max_entries));
    const Key angle = Key("", static_cast<double*>(nullptr), "").within(0, 1);
    for (std::size_t i = 0; i < node_.children.size(); ++i)
      value.places.push_back(number(angle, node_.children[i], child_path(path_, std::to_string(i))).value_or(0));
  }

  void read_rows(const Rows& rows) {
    Curve& curve = *rows.curve;
    const bool constant =
        rows.scalar == Rows::Scalar::constant || (rows.scalar == Rows::Scalar::either && text::is_quantity(node_.text));
    if (is_scalar(node_) && constant) {
      curve = {{0.0, number(key_, node_, path_).value_or(0.0)}};
      return;
    }
    const bool names_file = is_scalar(node_) ? !text::is_quantity(node_.text) : node_.kind == Node::Kind::map;
    if (names_file && rows.scalar != Rows::Scalar::constant)
      return read_file(node_, path_, table_kind(rows), [&](const TableFile& file) { read_table(file, rows); });
    if (node_.kind != Node::Kind::list || node_.children.empty()) return refuse(node_, path_, key_.expected());

    const Key x_key = Key("", static_cast<double*>(nullptr), "").of(rows.x).at_least(0);
    int bad_rows = 0;
    for (std::size_t i = 0; i < node_.children.size() && bad_rows < max_bad_rows; ++i) {
      const Node& row = node_.children[i];
      const std::string path = child_path(path_, std::to_string(i));
      if (row.kind != Node::Kind::list || row.children.size() != 2) {
        refuse(row, path, fmt::format("a row [{}, {}], in a list of rows", rows.x.noun, key_.quantity.noun));
        if (row.kind != Node::Kind::list) return;
        ++bad_rows;
        continue;
      }
      const auto x = number(x_key, row.children[0], path);
      const auto value = number(key_, row.children[1], path);
      const bool ordered = !x || curve.empty() || *x > curve.back()[0];
      if (!ordered) findings_.error(path, row.origin, out_of_order(rows.x, *x, curve.back()[0]));
      if (x) curve.push_back({*x, value.value_or(0.0)});
      if (!x || !value || !ordered) ++bad_rows;
    }
  }

  /// Calls `read` with the file that the node names, and reports what that throws.
  template <class Read>
  void read_file(const Node& node, const std::string& path, TableKind kind, const Read& read) {
    TableFile file;
    const Node* name = node.kind == Node::Kind::map ? read_file_keys(node, path, kind, file, findings_) : &node;
    const auto found = name != nullptr ? existing_file(*name) : std::nullopt;
    if (!found) return;
    file.path = *found;
    try {
      read(file);
    } catch (const InputError& error) {
      findings_.error(path_, error.what());
    } catch (const text::BadValue& fault) {
      findings_.error(path_, std::string(fault.what()) + ".");
    }
  }

  void read_table(const TableFile& file, const Rows& rows) {
    const auto [table, name] = read_curve(file, rows.x, key_.quantity);
    for (const std::string& warning : table.warnings) findings_.warn(path_, warning);
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const auto [x, value] = table.rows[i];
      const std::string_view file_name = name;
      const int line = table.lines[i];
      const auto at = [&](const std::string& message) { return fmt::format("{}:{}: {}", file_name, line, message); };
      if (x < 0.0 && !rows.thinning)
        throw InputError(at(fmt::format("found {} {}; expected at least 0.", x, rows.x.unit)));
      if (i > 0 && x <= table.rows[i - 1][0]) throw InputError(at(out_of_order(rows.x, x, table.rows[i - 1][0])));
      if (!key_.range.contains(value)) {
        throw InputError(at(fmt::format("found {}; expected {}.", value, key_.expected_number())));
      }
      if (value != 0.0 && !key_.usual_range.contains(value) && !warned_) {
        warned_ = true;
        findings_.warn(path_, at(fmt::format("{} {} is unusual. Check the unit.", value, key_.quantity.unit)));
      }
    }
    *rows.curve = table.rows;
    findings_.rows[path_] = {true, table.is_bare, !file.time_zero.empty(), table.origin};
  }

  void read_measured_file(const Node& node, const std::string& path, const Measurements& table) {
    read_file(node, path, TableKind::measurements, [&](const TableFile& file) {
      // A width that was refused has left 0, which must not make the table look wrong too.
      const text::MeasuredTable measured = read_measured(file, *table.width > 0 ? *table.width : 1);
      table.rows->insert(table.rows->end(), measured.rows.begin(), measured.rows.end());
      for (const std::string& warning : measured.warnings) findings_.warn(path_, warning);
    });
  }

  void read_measurement(const Node& row, const std::string& path, const Measurements& table) {
    if (row.kind != Node::Kind::list || row.children.size() < 4 || row.children.size() > 5)
      return refuse(row, path, "a row [temperature, field, angle, Ic per width], perhaps with n after them");
    const std::array<Quantity, 5> columns{
        {{"temperature", "K"}, {"flux density", "T"}, {"angle", "rad"}, {"current per width", "A/m"}, {}}};
    text::Measurement& values = table.rows->emplace_back();
    for (std::size_t c = 0; c < row.children.size(); ++c) {
      const auto value = number(Key("", static_cast<double*>(nullptr), "").of(columns[c]), row.children[c], path);
      if (!value) return;
      values[c] = *value;
    }
    if (const std::string fault = text::fault_in(values); !fault.empty())
      findings_.error(path, row.origin, fault + ".");
  }

  void read_measurements(const Measurements& table) {
    if (is_scalar(node_) || node_.kind == Node::Kind::map) return read_measured_file(node_, path_, table);
    if (node_.kind != Node::Kind::list || node_.children.empty()) return refuse(node_, path_, key_.expected());
    const std::size_t most_faults = findings_.count() + max_bad_rows;
    for (std::size_t i = 0; i < node_.children.size() && findings_.count() < most_faults; ++i) {
      const Node& entry = node_.children[i];
      const std::string path = child_path(path_, std::to_string(i));
      if (!is_scalar(entry) && entry.kind != Node::Kind::map) {
        read_measurement(entry, path, table);
      } else if (text::is_quantity(entry.text)) {
        return refuse(entry, path, "a file's name or a row, in a list of rows");
      } else {
        read_measured_file(entry, path, table);
      }
      if (table.rows->size() > max_measurements)
        return findings_.error(path_,
                               fmt::format("there are more than the limit of {} measurements.", max_measurements));
    }
  }

  const Key& key_;
  const Node& node_;
  const std::string& path_;
  const fs::path& folder_;
  Findings& findings_;
  bool warned_{};  ///< One warning is enough for a list
};

}  // namespace

void read_value(const Key& key, const Node& node, const std::string& path, const fs::path& folder, Findings& findings) {
  ValueReader(key, node, path, folder, findings).read();
}

}  // namespace volute::deck
