#include "io/deck/sequel.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "io/deck/key.hpp"
#include "io/deck/node.hpp"
#include "io/deck/stages.hpp"
#include "io/input_error.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

/// What was, and what is, by key.
using Differences = std::vector<std::pair<std::string, std::string>>;

/// A list of numbers or rows counts as one value.
void compare(const Node* was, const Node* now, const std::string& path, Differences& changes) {
  if (was == nullptr && now == nullptr) return;
  const auto describe = [](const Node* node) { return node != nullptr ? node->describe() : "not given"; };
  if (was == nullptr || now == nullptr || was->kind != now->kind || was->text != now->text ||
      (was->kind == Node::Kind::list && was->children.size() != now->children.size())) {
    changes.emplace_back(path, fmt::format("this was {}, and is now {}", describe(was), describe(now)));
  } else if (was->kind == Node::Kind::list) {
    const std::size_t before = changes.size();
    for (std::size_t i = 0; i < was->children.size(); ++i) {
      compare(&was->children[i], &now->children[i], child_path(path, std::to_string(i)), changes);
      if (changes.size() > before && was->children[i].kind != Node::Kind::map) break;
    }
  } else {
    std::set<std::string> names;
    for (const Node* map : {was, now}) {
      for (const Node& entry : map->children) names.insert(entry.name);
    }
    for (const std::string& name : names) compare(was->find(name), now->find(name), child_path(path, name), changes);
  }
}

double value_at(const Curve& rows, double time) {
  const auto next =
      std::upper_bound(rows.begin() + 1, rows.end(), time, [](double t, const auto& row) { return t < row[0]; });
  const auto [start, value] = *(next - 1);
  return next == rows.end() ? value : value + ((*next)[1] - value) * (time - start) / ((*next)[0] - start);
}

void compare(const Curve& was, const Curve& now, double until, const char* key, Differences& changes) {
  std::vector<double> times{until};
  double size = 0;
  for (const Curve* rows : {&was, &now}) {
    for (const auto& [time, value] : *rows) {
      if (time < until) times.push_back(time);
      size = std::max(size, std::abs(value));
    }
  }
  std::sort(times.begin(), times.end());
  const auto differs = [&](double time) { return std::abs(value_at(was, time) - value_at(now, time)) > 1e-9 * size; };
  const auto first = std::find_if(times.begin(), times.end(), differs);
  if (first == times.end()) return;
  changes.emplace_back(key, fmt::format("at t = {:.9g} s this was {:.9g}, and is now {:.9g}", *first,
                                        value_at(was, *first), value_at(now, *first)));
}

/// Takes out of a deck all that is still to come, or has no effect on the solution.
std::string past_of(Deck deck, const Past& past) {
  const auto is_to_come = [&](double start) { return start > 0 && start >= past.time; };
  auto& defects = deck.magnet.defects;
  defects.erase(std::remove_if(defects.begin(), defects.end(), [&](const Defect& d) { return is_to_come(d.start); }),
                defects.end());
  auto& heaters = deck.heaters;
  heaters.erase(std::remove_if(heaters.begin(), heaters.end(), [&](const Heater& h) { return h.start >= past.time; }),
                heaters.end());
  for (Heater& heater : heaters) {
    if (heater.end && *heater.end >= past.time) heater.end.reset();
  }
  if (!past.protection_acts) {
    const Circuit given = deck.circuit.value_or(Circuit{});
    Circuit& kept = deck.circuit.emplace();
    kept.voltage_limit = given.voltage_limit;
    kept.series_inductance = given.series_inductance;
    if (given.open_at && !is_to_come(*given.open_at)) kept.open_at = given.open_at;
  }
  deck.title.clear();
  deck.source.current.clear();
  deck.source.background_field.clear();
  if (deck.mesh.file) deck.mesh.file = "a file";
  deck.time = {};
  deck.output = {{}, {}, deck.output.fields};
  deck.linear_solver = {};
  return resolved_yaml(deck);
}

}  // namespace

Deck check_sequel(const Deck& deck, const Past& past) {
  // The mesh may have moved since. Whether it is the same one shows once it has been read.
  std::vector<std::string> overrides;
  if (deck.mesh.file && past.resolved_yaml.find("\n  file: ") != std::string::npos) {
    std::string name = deck.mesh.file->string();
    text::replace_all(name, "'", "''");
    overrides.push_back("mesh.file='" + name + "'");
  }
  Deck earlier = parse_deck(past.resolved_yaml, "the checkpoint's deck", overrides);
  const Node was = parse_yaml(past_of(earlier, past), "", 0), now = parse_yaml(past_of(deck, past), "", 0);
  Differences changes;
  compare(&was, &now, "", changes);
  compare(earlier.source.current, deck.source.current, past.time, "source.current", changes);
  compare(earlier.source.background_field, deck.source.background_field, past.time, "source.background_field", changes);
  if (deck.time.end < past.time * (1 - 1e-12))
    changes.emplace_back("time.end", fmt::format("this is now {} s", deck.time.end));
  if (changes.empty()) return earlier;
  constexpr std::size_t most = 20;
  changes.resize(std::min(changes.size(), most));
  std::string message;
  for (const auto& [key, change] : changes) message += fmt::format("{}{}.\n", deck.locate(key), change);
  throw InputError(message + fmt::format("The run has reached t = {:.9g} s. A resumed run keeps its magnet, and may "
                                         "change only what comes after that.",
                                         past.time));
}

}  // namespace volute::deck
