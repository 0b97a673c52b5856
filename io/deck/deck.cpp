#include "io/deck/deck.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "io/deck/findings.hpp"
#include "io/deck/node.hpp"
#include "io/deck/stages.hpp"
#include "io/files/errors.hpp"
#include "io/text/decode.hpp"

namespace volute::deck {
namespace {

Node load(const std::string& yaml, const std::string& name) {
  Node root = parse_yaml(yaml, name, 0);
  if (root.kind != Node::Kind::map) {
    throw InputError(name + ": found " + root.describe() +
                     "; expected a deck: a YAML map with the keys tape, magnet, source, cooling and time.");
  }
  return root;
}

}  // namespace

const std::vector<std::string>& built_in_materials() {
  // A new one goes at the end, where a deck's own material may still take its name.
  static const std::vector<std::string> names{"rebco",  "copper", "hastelloy",       "silver",    "tin",
                                              "indium", "solder", "stainless_steel", "aluminium", "brass",
                                              "kapton", "g10",    "aluminium_1100",  "g10_warp"};
  return names;
}

bool is_insulator(const MaterialChoice& material) {
  return !material.is_own && (material.name == "kapton" || material.name == "g10" || material.name == "g10_warp");
}

std::string Probe::column() const {
  constexpr std::array units{"_T", "_K", "_V", "_W", "_N", "_T"};
  return name + units[static_cast<int>(quantity)];
}

bool Source::drives_current() const {
  return (alternating && alternating->current != 0) ||
         std::any_of(current.begin(), current.end(), [](const auto& row) { return row[1] != 0; });
}

std::vector<std::string>& critical_current_laws() {
  static std::vector<std::string> names{"succi", "constant", "fleiter", "kim", "hilton", "wesche", "table"};
  return names;
}

std::set<std::string>& added_law_names() {
  static std::set<std::string> names;
  return names;
}

bool Superconductor::follows(const char* built_in) const {
  return law == built_in && added_law_names().count(law) == 0;
}

double Tape::thickness() const {
  double sum = 0.0;
  for (const auto& layer : layers) sum += layer.thickness;
  return sum;
}

double Pancake::length_to(double turn, double side_length) const {
  return turn * (2 * M_PI * (inner_radius + pitch * (turn + 1) / 2) + 2 * side_length);
}

double Pancake::turn_at(double length, double side_length) const {
  const double first = 2 * M_PI * (inner_radius + pitch / 2) + 2 * side_length;
  return 2 * length / (first + std::sqrt(first * first + 4 * M_PI * pitch * length));
}

double Pancake::reach() const {
  return inner_radius + (std::ceil(turns) + 1) * pitch + ring_thickness + (overband ? overband->thickness : 0);
}

const std::vector<std::string>& element_kinds() {
  static const std::vector<std::string> names{"magnet",   "coil",      "supply", "resistor",
                                              "inductor", "capacitor", "diode",  "switch"};
  return names;
}

const std::vector<Element>& Deck::elements() const {
  static const std::vector<Element> none;
  return circuit ? circuit->elements : none;
}

int Deck::strands() const {
  int count = 1;
  for (const Pancake& pancake : pancakes) count = std::lcm(count, pancake.tapes);
  return count;
}

std::string Deck::locate(const std::string& key) const {
  std::string given = key;
  while (!given.empty() && origins.count(given) == 0) given = parent_path(given);
  const auto origin = origins.find(given);
  return (origin == origins.end() ? "" : origin->second + ": ") + key + ": ";
}

Deck read_deck(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const text::Decoded decoded = text::read_text_file(file);
  Deck deck = parse_deck(decoded.text, file, overrides);
  if (decoded.guessed_code_page) {
    deck.warnings.insert(
        deck.warnings.begin(),
        file.string() + ": this is not Unicode, and was read as Windows-1252. Save it as UTF-8 to be sure.");
  }
  return deck;
}

Deck parse_deck(const std::string& yaml, const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Deck deck;
  Node root = load(yaml, file.string());

  std::vector<std::string> labels{file.string()};
  for (const auto& assignment : overrides) labels.push_back(override_label(assignment));
  Findings findings(std::move(labels));
  int source = 0;
  for (const auto& assignment : overrides) {
    try {
      apply_override(root, assignment, ++source);
    } catch (const InputError& error) {
      findings.reject(source, error.what());
      findings.suppress(assignment.substr(0, assignment.find('=')));
    }
  }

  const Node* const mesh = root.find("mesh");
  const Node* const blocks = mesh != nullptr ? mesh->find("blocks") : nullptr;
  deck.mesh.has_roles = blocks != nullptr;
  read_keys(root, file.parent_path(), deck, findings);
  prepare_waveforms(deck, findings);
  check_deck(deck, findings);
  findings.throw_errors();
  choose_output_times(deck, findings);
  findings.throw_errors();

  deck.resolved_yaml = resolved_yaml(deck);
  if (deck.resolved_yaml.size() > (text::max_file_mib << 20U)) {
    deck.warnings.push_back(
        fmt::format("{}: with its tables, deck.yaml will be beyond the limit of {} MiB. To repeat the run, keep this "
                    "deck and its files.",
                    file.string(), text::max_file_mib));
  }
  deck.warnings.insert(deck.warnings.end(), findings.warnings().begin(), findings.warnings().end());
  deck.origins = findings.places();
  return deck;
}

}  // namespace volute::deck
