#include "io/deck/resume_rules.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include <fmt/format.h>

#include "io/deck/key.hpp"
#include "io/deck/node.hpp"
#include "io/deck/stages.hpp"
#include "io/deck/thinning.hpp"
#include "io/files/errors.hpp"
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

/// They may be `slack` apart.
void compare(const Curve& was, const Curve& now, double slack, double until, const std::string& key,
             Differences& changes) {
  std::vector<double> times{until};
  double size = 0;
  for (const Curve* rows : {&was, &now}) {
    for (const auto& [time, value] : *rows) {
      if (time < until) times.push_back(time);
      size = std::max(size, std::abs(value));
    }
  }
  std::sort(times.begin(), times.end());
  const auto differs = [&](double time) {
    return std::abs(value_at(was, time) - value_at(now, time)) > slack + 1e-9 * size;
  };
  const auto first = std::find_if(times.begin(), times.end(), differs);
  if (first == times.end()) return;
  changes.emplace_back(key, fmt::format("at t = {:.9g} s this was {:.9g}, and is now {:.9g}", *first,
                                        value_at(was, *first), value_at(now, *first)));
}

/// Calls visit(old rows, new rows, how far apart they may be, their key) for all that a deck gives against time.
template <class MaybeConstDeck, class Visit>
void for_waveforms(const Deck& earlier, MaybeConstDeck& deck, const Visit& visit) {
  visit(earlier.source.current, deck.source.current, deck.source.current_slack, "source.current");
  visit(earlier.source.background_field, deck.source.background_field, deck.source.background_slack,
        "source.background_field");
  for (std::size_t i = 0; deck.circuit && i < std::min(earlier.elements().size(), deck.elements().size()); ++i) {
    const Element& was = earlier.elements()[i];
    auto& now = deck.circuit->elements[i];
    if (was.kind != now.kind) continue;
    const std::string key = fmt::format("circuit.elements.{}.", i);
    if (now.kind == Element::Kind::supply) visit(was.current, now.current, now.current_slack, key + "current");
    if (now.kind != Element::Kind::coil) continue;
    const Curve none{{0, 0}};
    Curve own = now.resistance.empty() ? none : now.resistance;
    visit(was.resistance.empty() ? none : was.resistance, own, 0, key + "resistance");
  }
}

/// Leaves of a netlist's elements what has had an effect so far, but for their waveforms.
void keep_past(std::vector<Element>& elements, const Past& past, bool has_detected) {
  for (std::size_t i = 0; i < elements.size(); ++i) {
    Element& each = elements[i];
    each.current.clear();
    if (each.kind == Element::Kind::coil ||
        (each.kind == Element::Kind::resistor && i < past.is_idle.size() && past.is_idle[i]))
      each.resistance.clear();
    for (std::optional<SwitchTime>* when : {&each.opens, &each.closes}) {
      if (!*when) continue;
      if (const auto at = (*when)->at; at && *at > 0 && *at >= past.time && i < past.is_idle.size() && past.is_idle[i])
        (*when)->at.reset();
      if (!has_detected) (*when)->after_detection.reset();
      if (!(*when)->at && !(*when)->after_detection) each.opening_time.reset();
    }
  }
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
  if (deck.circuit) keep_past(deck.circuit->elements, past, past.protection_acts);
  if (!past.protection_acts) {
    const Circuit given = deck.circuit.value_or(Circuit{});
    Circuit& kept = deck.circuit.emplace();
    kept.elements = given.elements;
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
  deck.mesh.tolerance = 0;
  deck.mesh.max_unknowns.reset();
  if (past.mesh_may_change) {
    deck.model = {};
    deck.mesh.azimuthal = deck.mesh.axial = {};
    deck.mesh.axial_grading = deck.mesh.air.size = deck.mesh.air.growth = 0;
    deck.mesh.curved = true;
  }
  return resolved_yaml(deck);
}

Deck deck_of(const Past& past, const Deck& deck) {
  // The mesh may have moved since. Whether it is the same one shows once it has been read.
  std::vector<std::string> overrides;
  if (deck.mesh.file && past.resolved_yaml.find("\n  file: ") != std::string::npos) {
    std::string name = deck.mesh.file->string();
    text::replace_all(name, "'", "''");
    overrides.push_back("mesh.file='" + name + "'");
  }
  Deck earlier = parse_deck(past.resolved_yaml, "the checkpoint's deck", overrides);
  if (earlier.origins.count("mesh.curved") == 0)
    earlier.mesh.curved = false;  // It was run before cells could be curved
  return earlier;
}

/// The old rows up to a time, and the new ones after it. The gap between them closes by the next row, but not so soon
/// that it would make a spike in the voltage.
Curve spliced(const Curve& was, const Curve& now, double time, double slack) {
  Curve rows;
  std::copy_if(was.begin(), was.end(), std::back_inserter(rows), [&](const auto& row) { return row[0] < time; });
  const double gap = value_at(was, time) - value_at(now, time);
  const double span = time - (rows.empty() ? 0 : rows.back()[0]);
  const auto next = std::find_if(now.begin(), now.end(), [&](const auto& row) { return row[0] > time; });
  const double closing = std::max(span * std::abs(gap) / slack, next == now.end() ? 0 : (*next)[0] - time);
  rows.push_back({time, value_at(was, time)});
  for (auto row = next; row != now.end(); ++row)
    rows.push_back({(*row)[0], (*row)[1] + gap * std::max(0.0, 1 - ((*row)[0] - time) / closing)});
  return rows;
}

}  // namespace

void adopt_past_mesh(Deck& deck, const Past& past, const std::function<double(const Deck&)>& default_joint) {
  const Deck earlier = deck_of(past, deck);
  const auto gives = [&](std::initializer_list<const char*> keys) {
    return std::any_of(keys.begin(), keys.end(), [&](const char* key) { return deck.origins.count(key) > 0; });
  };
  const auto adopt = [&](std::initializer_list<const char*> keys, auto& own, const auto& stored) {
    if (!gives(keys)) own = stored;
  };
  MeshOptions& mesh = deck.mesh;
  Model& model = deck.model;
  const auto asks_for_auto = [&](const char* key, const Division& own, const Division& stored) {
    return gives({key}) && own.is_auto() && !stored.is_auto();
  };
  // Flat cells cannot follow the solution.
  if (!asks_for_auto("mesh.azimuthal", mesh.azimuthal, earlier.mesh.azimuthal) &&
      !asks_for_auto("mesh.axial", mesh.axial, earlier.mesh.axial) &&
      !asks_for_auto("model.turns_per_bundle", model.turns_per_bundle, earlier.model.turns_per_bundle))
    adopt({"mesh.curved"}, mesh.curved, earlier.mesh.curved);
  adopt({"mesh.azimuthal"}, mesh.azimuthal, earlier.mesh.azimuthal);
  adopt({"mesh.axial"}, mesh.axial, earlier.mesh.axial);
  if (!asks_for_auto("mesh.axial", mesh.axial, earlier.mesh.axial))
    adopt({"mesh.axial_grading"}, mesh.axial_grading, earlier.mesh.axial_grading);
  adopt({"mesh.tolerance"}, mesh.tolerance, earlier.mesh.tolerance);
  adopt({"mesh.max_unknowns"}, mesh.max_unknowns, earlier.mesh.max_unknowns);
  adopt({"mesh.air.cells"}, mesh.air.cells, earlier.mesh.air.cells);
  adopt({"mesh.air.size"}, mesh.air.size, earlier.mesh.air.size);
  adopt({"mesh.air.growth"}, mesh.air.growth, earlier.mesh.air.growth);
  adopt({"model.method"}, model.method, earlier.model.method);
  adopt({"model.turns_per_bundle", "model.effective_turns"}, model.turns_per_bundle, earlier.model.turns_per_bundle);
  adopt({"model.turns_per_bundle", "model.effective_turns"}, model.effective_turns, earlier.model.effective_turns);
  adopt({"model.resolve"}, model.resolve, earlier.model.resolve);
  adopt({"model.resolve_defects"}, model.resolve_defects, earlier.model.resolve_defects);
  adopt({"model.resolve_heaters"}, model.resolve_heaters, earlier.model.resolve_heaters);
  if (!gives({"magnet.terminals.joint_length", "magnet.terminals.joint_turns"})) {
    Terminals& own = deck.magnet.terminals;
    own.joint_length = earlier.magnet.terminals.joint_length;
    own.joint_turns = earlier.magnet.terminals.joint_turns;
    if (!own.joint_length && !own.joint_turns && mesh.azimuthal.count + earlier.mesh.azimuthal.count > 0 &&
        mesh.azimuthal.count != earlier.mesh.azimuthal.count)
      own.joint_turns = default_joint(earlier);
  }
  deck.resolved_yaml = resolved_yaml(deck);
}

void adopt_past_waveforms(Deck& deck, const Past& past) {
  const auto is_thinned = [](const Element& each) { return each.current_slack > 0; };
  if (deck.source.current_slack == 0 && deck.source.background_slack == 0 &&
      std::none_of(deck.elements().begin(), deck.elements().end(), is_thinned))
    return;
  for_waveforms(deck_of(past, deck), deck, [&](const Curve& was, Curve& now, double slack, const std::string& key) {
    Differences changes;
    compare(was, now, 0, past.time, key, changes);
    if (changes.empty()) return;
    now = spliced(was, now, past.time, slack);
    deck.warnings.push_back(
        fmt::format("{}this log is now thinned a little differently. Up to t = {:.9g} s the run keeps its own rows.",
                    deck.locate(key), past.time));
  });
  deck.resolved_yaml = resolved_yaml(deck);
}

Deck check_resumable(const Deck& deck, const Past& past) {
  Deck earlier = deck_of(past, deck);
  Deck compared = deck;
  if (deck.origins.count("magnet.terminals.joint_turns") == 0)  // It is the stored run's, in other words
    compared.magnet.terminals.joint_turns = earlier.magnet.terminals.joint_turns;
  const Node was = parse_yaml(past_of(earlier, past), "", 0), now = parse_yaml(past_of(compared, past), "", 0);
  Differences changes;
  compare(&was, &now, "", changes);
  for_waveforms(earlier, deck, [&](const Curve& then, const Curve& rows, double slack, const std::string& key) {
    compare(then, rows, slack, past.time, key, changes);
  });
  if (deck.time.end < past.time * (1 - 1e-12))
    changes.emplace_back("time.end", fmt::format("this is now {} s", deck.time.end));
  if (changes.empty()) return earlier;
  constexpr std::size_t most = 20;
  changes.resize(std::min(changes.size(), most));
  std::string message;
  for (const auto& [key, change] : changes) message += fmt::format("{}{}.\n", deck.locate(key), change);
  throw InputError(message + fmt::format("The run has reached t = {:.9g} s. A resumed run keeps its magnet, and may "
                                         "change only what comes after that. With --from, a swept mesh may change too.",
                                         past.time));
}

}  // namespace volute::deck
