#include <algorithm>
#include <iterator>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "io/deck/key.hpp"
#include "io/deck/stages.hpp"

namespace volute::deck {
namespace {

/// A JSON string is also a YAML string, and is never taken for a number or a flag.
std::string as_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Writes numbers in SI, with the fewest digits that read back as the same double.
class Writer {
 public:
  std::string take() { return std::move(yaml_); }

  /// `lead` starts the first line, which in a list has the dash.
  void write_map(const Keys& keys, std::string lead) {
    const std::string indent(lead.size(), ' ');
    for (const auto& key : keys) {
      const auto replaces = [&](const Key& other) { return other.excludes == key.name && other.is_set(); };
      if (!key.is_set() || std::any_of(keys.begin(), keys.end(), replaces)) continue;
      yaml_.append(lead).append(key.name).append(":");
      write_value(key, indent + "  ");
      lead = indent;
    }
  }

 private:
  template <class Value>
  void finish_line(const Value& value, const std::string& unit = {}) {
    yaml_ += fmt::format(" {}{}{}\n", value, unit.empty() ? "" : "  # ", unit);
  }

  void write_value(const Key& key, const std::string& indent) {
    const std::string& unit = key.quantity.unit;
    const auto write_numbers = [&](const auto& values) {
      finish_line(fmt::format("[{}]", fmt::join(values, ", ")), unit);
    };
    std::visit(
        Overloaded{[&](auto* value) { finish_line(*value, unit); },
                   [&](std::optional<double>* value) { finish_line(**value, unit); },
                   [&](std::optional<int>* value) { finish_line(**value); },
                   [&](std::string* value) { finish_line(as_string(*value)); },
                   [&](std::optional<std::filesystem::path>* file) { finish_line(as_string((*file)->string())); },
                   [&](std::vector<double>* values) { write_numbers(*values); },
                   [&](std::vector<int>* values) { write_numbers(*values); },
                   [&](std::vector<std::string>* names) {
                     std::vector<std::string> quoted(names->size());
                     std::transform(names->begin(), names->end(), quoted.begin(), as_string);
                     write_numbers(quoted);
                   },
                   [&](const Choice& choice) {
                     if (choice.get() == choice.names.size()) return finish_line(*choice.number, unit);
                     finish_line(choice.names[choice.get()]);
                   },
                   [&](const Count& count) {
                     if (!count.value->places.empty()) return write_numbers(count.value->places);
                     count.value->is_auto() ? finish_line("auto") : finish_line(count.value->count);
                   },
                   [&](const Rows& rows) { write_rows(rows, unit, indent); },
                   [&](const Measurements& table) {
                     yaml_ += "  # [K, T, rad, A/m, n]\n";
                     for (const auto& row : *table.rows)
                       yaml_ += fmt::format("{}- [{}]\n", indent, fmt::join(row, ", "));
                   },
                   [&](const Section& section) {
                     yaml_ += '\n';
                     write_map(section.keys(), indent);
                   },
                   [&](const List& list) {
                     yaml_ += list.size() == 0 ? " []\n" : "\n";
                     for (std::size_t i = 0; i < list.size(); ++i) write_map(list.entry(i), indent + "- ");
                   },
                   [&](const Named& named) { write_named(named, indent); }},
        key.target);
  }

  void write_rows(const Rows& rows, const std::string& unit, const std::string& indent) {
    const Curve& curve = *rows.curve;
    if (rows.scalar != Rows::Scalar::file && curve.size() == 1 && curve[0][0] == 0.0) {
      return finish_line(curve[0][1], unit);
    }
    yaml_ += fmt::format("  # [{}, {}]\n", rows.x.unit, unit);
    for (const auto& row : curve) fmt::format_to(std::back_inserter(yaml_), "{}- [{}, {}]\n", indent, row[0], row[1]);
  }

  void write_named(const Named& named, const std::string& indent) {
    const auto names = named.names();
    yaml_ += names.empty() ? " {}\n" : "\n";
    for (const auto& name : names) {
      yaml_.append(indent).append(as_string(name)).append(":\n");
      write_map(named.entry(name), indent + "  ");
    }
  }

  std::string yaml_{"# The deck as it was run, with every default filled in. Numbers are in SI units.\n"};
};

}  // namespace

std::string resolved_yaml(Deck& deck) {
  Writer writer;
  writer.write_map(declare_keys(deck), "");
  return writer.take();
}

}  // namespace volute::deck
