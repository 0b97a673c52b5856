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

Key::Key(std::string key_name, Target key_target, std::string key_meaning)
    : name(std::move(key_name)), target(std::move(key_target)), meaning(std::move(key_meaning)) {}

Key& Key::of(Quantity kind) {
  quantity = std::move(kind);
  return *this;
}

Key& Key::positive() { return above(0); }

Key& Key::at_least(double low) { return within(low, Range::unbounded); }

Key& Key::above(double low) {
  range = {low, Range::unbounded, true};
  return *this;
}

Key& Key::within(double low, double high) {
  range = {low, high};
  return *this;
}

Key& Key::usually(double low, double high) {
  usual_range = {low, high};
  return *this;
}

Key& Key::by_default(std::string value) {
  fallback = std::move(value);
  return *this;
}

Key& Key::or_else(std::string meaning_of_absence) {
  absence = std::move(meaning_of_absence);
  return *this;
}

Key& Key::or_blank() {
  may_be_blank = true;
  return *this;
}

Key& Key::instead_of(std::string sibling) {
  rival = std::move(sibling);
  return *this;
}

Key& Key::only(std::string words, std::function<bool()> test) {
  condition_words = std::move(words);
  condition = std::move(test);
  return *this;
}

Key& Key::alone() {
  stands_alone = true;
  return *this;
}

bool Key::required() const {
  if (fallback || absence) return false;
  const auto* section = std::get_if<Section>(&target);
  if (section == nullptr) return true;
  const Keys keys = section->keys();
  return std::any_of(keys.begin(), keys.end(), [](const Key& key) { return key.applies() && key.required(); });
}

bool Key::is_set() const {
  if (!applies()) return false;
  return std::visit(Overloaded{[](std::optional<double>* value) { return value->has_value(); },
                               [](std::optional<int>* value) { return value->has_value(); },
                               [](std::optional<std::filesystem::path>* value) { return value->has_value(); },
                               [](const Section& section) { return !section.present || section.present(); },
                               [](const Choice& choice) { return !choice.present || choice.present(); },
                               [](const Rows& rows) { return !rows.curve->empty(); }, [](const auto&) { return true; }},
                    target);
}

std::string Key::expected_number() const {
  const bool whole = holds_any<int*, std::optional<int>*, std::vector<int>*>(target);
  const std::string noun = whole ? "whole number" : quantity.noun;
  const std::string bounds = range.describe(quantity.unit);
  return fmt::format("{} {}{}{}", noun.find_first_of("aeiou") == 0 ? "an" : "a", noun, bounds.empty() ? "" : " ",
                     bounds);
}

std::string Key::expected() const {
  const auto map_of = [](const Keys& keys) { return "a map of " + text::join(names_of(keys), "and"); };
  const auto list = [&] { return "a list, each " + expected_number(); };
  return std::visit(Overloaded{[](bool*) -> std::string { return "true or false"; },
                               [](std::string*) -> std::string { return "text"; },
                               [](std::optional<std::filesystem::path>*) -> std::string { return "a file name"; },
                               [&](std::vector<double>*) { return list(); }, [&](std::vector<int>*) { return list(); },
                               [&](const Choice& choice) {
                                 auto options = choice.names;
                                 if (choice.number != nullptr) options.push_back(expected_number());
                                 return text::join(options, "or");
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
                               [&](const Section& section) { return map_of(section.keys()); },
                               [&](const List& entries) { return "a list, each " + map_of(entries.entry(0)); },
                               [](const Named&) -> std::string { return "a map from names to their properties"; },
                               [&](const auto&) { return expected_number(); }},
                    target);
}

void for_each_key(const std::function<void(const std::string&, const Key&)>& visit) {
  Deck scratch;
  walk(declare_keys(scratch), "", visit);
}

std::vector<std::string> names_of(const Keys& keys) {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const auto& key : keys) names.push_back(key.name);
  return names;
}

std::string child_path(const std::string& parent, const std::string& name) {
  return parent.empty() ? name : parent + "." + name;
}

}  // namespace volute::deck
