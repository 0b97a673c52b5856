#include "io/deck/key.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

template <class... Types>
bool holds_any(const Target& target) {
  return (std::holds_alternative<Types>(target) || ...);
}

void walk(const Keys& keys, const std::string& parent,
          const std::function<void(const std::string&, const Key&)>& visit) {
  for (const auto& key : keys) {
    const std::string path = child_path(parent, key.name);
    visit(path, key);
    if (const auto* section = std::get_if<Section>(&key.target)) walk(section->keys(), path, visit);
    if (const auto* list = std::get_if<List>(&key.target)) walk(list->entry(0), path + "[]", visit);
    if (const auto* named = std::get_if<Named>(&key.target)) walk(named->entry("NAME"), path + ".NAME", visit);
  }
}

}  // namespace

std::string Range::describe(const std::string& unit) const {
  const std::string suffix = unit.empty() ? "" : " " + unit;
  if (low == -unbounded) return unit.empty() ? "" : "in " + unit;
  if (high == unbounded) return fmt::format("{} {}{}", excludes_low ? "above" : "of at least", low, suffix);
  return fmt::format("from {} to {}{}", low, high, suffix);
}

bool Key::required() const {
  if (is_needed) return is_needed();
  if (default_value || absence) return false;
  const auto* section = std::get_if<Section>(&target);
  if (section == nullptr) return true;
  const Keys keys = section->keys();
  return std::any_of(keys.begin(), keys.end(), [](const Key& key) { return key.applies() && key.required(); });
}

bool Key::is_set() const {
  if (!applies() || (is_needed && !is_needed())) return false;
  return std::visit(Overloaded{[](std::optional<double>* value) { return value->has_value(); },
                               [](std::optional<int>* value) { return value->has_value(); },
                               [](std::optional<std::filesystem::path>* value) { return value->has_value(); },
                               [](const Section& section) { return !section.present || section.present(); },
                               [](const Choice& choice) { return !choice.present || choice.present(); },
                               [](const Rows& rows) { return !rows.curve->empty(); }, [](const auto&) { return true; }},
                    target);
}

std::string Key::expected_number() const {
  const bool whole = holds_any<int*, std::optional<int>*, std::vector<int>*, Count>(target);
  const std::string noun = whole ? "whole number" : quantity.noun;
  const std::string bounds = range.describe(quantity.unit);
  return fmt::format("{} {}{}{}", noun.find_first_of("aeiou") == 0 ? "an" : "a", noun, bounds.empty() ? "" : " ",
                     bounds);
}

std::string Key::expected() const {
  const auto list = [&] { return "a list, each " + expected_number(); };
  return std::visit(Overloaded{[](bool*) -> std::string { return "true or false"; },
                               [](std::string*) -> std::string { return "text"; },
                               [](std::optional<std::filesystem::path>*) -> std::string { return "a file name"; },
                               [&](std::vector<double>*) { return list(); }, [&](std::vector<int>*) { return list(); },
                               [](std::vector<std::string>*) -> std::string { return "a list of names"; },
                               [&](const Choice& choice) {
                                 auto options = choice.names;
                                 if (choice.number != nullptr) options.push_back(expected_number());
                                 return text::join(options, "or");
                               },
                               [&](const Count& count) {
                                 return count.takes_places
                                            ? "auto, " + expected_number() + ", or a list of angles in turns"
                                            : "auto or " + expected_number();
                               },
                               [&](const Rows& rows) {
                                 const std::string file = "a table's file";
                                 return fmt::format("rows [{}, {}], {}or {}", rows.x.unit,
                                                    quantity.unit.empty() ? quantity.noun : quantity.unit,
                                                    rows.scalar == Rows::Scalar::either ? file + ", " : "",
                                                    rows.scalar == Rows::Scalar::file ? file : expected_number());
                               },
                               [](const Measurements&) -> std::string {
                                 return "a table's file, a list of them, or rows [K, T, rad, A/m, n]";
                               },
                               [&](const Section& section) { return expected_map(section.keys()); },
                               [&](const List& entries) { return "a list, each " + expected_map(entries.entry(0)); },
                               [](const Named&) -> std::string { return "a map from names to their properties"; },
                               [&](const auto&) { return expected_number(); }},
                    target);
}

void for_each_key(const std::function<void(const std::string&, const Key&)>& visit) {
  Deck scratch;
  walk(declare_keys(scratch), "", visit);
}

std::string expected_map(const Keys& keys) { return "a map of " + text::join(names_of(keys), "and"); }

}  // namespace volute::deck
