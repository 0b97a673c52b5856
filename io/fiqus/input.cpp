#include "io/fiqus/input.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::fiqus {

using deck::Node;

Entry Entry::child(const Node* node, const std::string& name) const {
  Entry entry = *this;
  entry.node_ = node;
  entry.path_ = deck::child_path(path_, name);
  if (node != nullptr) entry.line_ = node->origin.line;
  return entry;
}

Entry Entry::operator[](const std::string& key) const {
  if (node_ == nullptr) return child(nullptr, key);
  if (!is_map()) refuse("a map, with keys such as " + key);
  const Node* first = nullptr;
  for (const Node& entry : node_->children) {
    if (entry.name != key) continue;
    if (first != nullptr) {
      throw InputError(fmt::format("{}:{}: {}: is given twice, first on line {}. Keep one.", input_->file.string(),
                                   entry.origin.line, child(&entry, key).path_, first->origin.line));
    }
    first = &entry;
  }
  return child(node_->find(key), key);
}

Entry Entry::either(const std::string& key, const std::string& old_key) const {
  const Entry present = (*this)[key], old = (*this)[old_key];
  if (present) old.drop(key + " takes its place");
  return present || !old ? present : old;
}

std::vector<Entry> Entry::items() const {
  if (node_ == nullptr) return {};
  if (!is_list()) return {*this};
  std::vector<Entry> entries;
  entries.reserve(node_->children.size());
  for (const Node& item : node_->children)
    entries.push_back(child(item.kind == Node::Kind::null ? nullptr : &item, std::to_string(entries.size())));
  return entries;
}

std::string Entry::scalar(const std::string& expected) const {
  if (!is(Node::Kind::scalar)) refuse(expected);
  input_->used.insert(node_);
  return node_->text;
}

std::string Entry::text() const { return scalar("text"); }

std::filesystem::path Entry::file() const {
  std::string name = text();
  std::replace(name.begin(), name.end(), '\\', '/');  // As typed on Windows
  const std::filesystem::path& path = input_->tables.emplace_back(input_->file.parent_path() / name);
  std::error_code unknown;
  if (!is_regular_file(path, unknown)) refuse("the name of a file that exists, relative to this one");
  return path;
}

double Entry::number(std::optional<double> fallback) const {
  if (node_ == nullptr && fallback) return *fallback;
  const std::string expected = "a number, in SI units";
  try {
    return text::parse_quantity(scalar(expected), "");
  } catch (const text::BadValue&) {
    refuse(expected);
  }
}

double Entry::positive(std::optional<double> fallback) const {
  const double value = number(fallback);
  if (value <= 0) refuse("a number above 0");
  return value;
}

double Entry::non_negative(std::optional<double> fallback) const {
  const double value = number(fallback);
  if (value < 0) refuse("a number of at least 0");
  return value;
}

int Entry::whole(int low, int high, std::optional<int> fallback) const {
  const double value = number(fallback);
  if (value != std::floor(value) || value < low || value > high)
    refuse(fmt::format("a whole number from {} to {}", low, high));
  return static_cast<int>(value);
}

bool Entry::flag(bool fallback) const {
  if (node_ == nullptr) return fallback;
  const std::string word = text::lower(scalar("true or false"));
  const auto is_one_of = [&](const std::set<std::string>& words) { return words.count(word) > 0; };
  if (is_one_of({"true", "yes", "on", "1"})) return true;
  if (!is_one_of({"false", "no", "off", "0"})) refuse("true or false");
  return false;
}

std::vector<double> Entry::numbers() const {
  std::vector<double> values;
  for (const Entry& item : items()) values.push_back(item.number());
  return values;
}

std::string Entry::choice(const std::vector<std::pair<std::string, std::string>>& choices, bool optional) const {
  if (node_ == nullptr && optional) return choices.front().second;
  std::vector<std::string> names;
  for (const auto& [name, value] : choices) {
    if (says(name)) return value;
    names.push_back(name);
  }
  refuse(text::join(names, "or"));
}

bool Entry::says(const std::string& word) const {
  return is(Node::Kind::scalar) && node_->text == word && text() == word;
}

void Entry::drop_unless(bool ours, const std::string& why) const {
  if (flag(ours) != ours) drop(why);
}

void Entry::approximate_or_default(const std::string& how, const std::string& fallback) const {
  if (node_ != nullptr) return approximate(how);
  const std::size_t dot = path_.rfind('.');
  const Note note{Note::Outcome::approximated, fmt::format("it is {} by default; {}", fallback, how),
                  path_.substr(0, dot), path_.substr(dot + 1)};
  std::vector<Note>& known = input_->defaults;
  const auto is_the_same = [&](const Note& other) { return other.parent == note.parent && other.name == note.name; };
  if (std::none_of(known.begin(), known.end(), is_the_same)) known.push_back(note);
}

void Entry::note(Note::Outcome outcome, const std::string& reason) const {
  if (node_ == nullptr) return;
  Note& note = input_->noted[node_];
  const bool adds = note.outcome == outcome && !note.reason.empty();
  if (adds && note.reason.find(reason) != std::string::npos) return;
  note = {outcome, adds ? note.reason + "; " + reason : reason};
}

void Entry::refuse(const std::string& expected) const {
  throw InputError(fmt::format("{}:{}: {}{}; expected {}.", input_->file.string(), line_,
                               path_.empty() ? "" : path_ + ": ",
                               node_ == nullptr ? "is missing" : "found " + node_->describe(), expected));
}

}  // namespace volute::fiqus
