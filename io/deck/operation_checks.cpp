// Checks what is placed on the windings, and the circuit that watches them.

#include <set>

#include "io/deck/checker.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

/// Whether the pancake exists, and with `by_turn` has turn coordinates. It is null in a user's mesh, whose turns are
/// checked once it has been read.
const Pancake* find_pancake(Checker& c, int pancake, const std::string& key, bool by_turn = true) {
  const Deck& deck = c.deck;
  if (!c.valid({key})) return nullptr;
  if (deck.mesh.has_roles) {
    bool found = false, lost = false;
    for (const auto& [name, block] : deck.mesh.blocks) {
      if (block.kind != BlockKind::winding || block.pancake != pancake) continue;
      found = true;
      lost = lost || (by_turn && !block.spiral && block.angle.empty());
    }
    if (c.valid({"mesh.blocks"}) && (!found || lost))
      c.refuse(key, pancake,
               std::string("the pancake of a winding in mesh.blocks") +
                   (by_turn ? " that has a spiral or an angle, to place this by" : ""));
    return nullptr;
  }
  if (deck.pancakes.empty()) return nullptr;
  return c.has_pancake(pancake, deck.pancakes.size(), key) ? &deck.pancakes[pancake - 1] : nullptr;
}

/// `key` ends with a dot, and `name` is that of the turn coordinate.
void check_turn(Checker& c, int pancake, double turn, const std::string& key, const char* name) {
  const Pancake* const on = find_pancake(c, pancake, key + "pancake");
  if (on != nullptr && c.valid({key + name, on->turns_key, "magnet.graded"}) && turn > on->turns)
    c.refuse(key + name, fmt::format("{}, outside the coil", turn),
             fmt::format("at most {}, {}", on->turns_key, on->turns));
}

/// Of a defect or a heater.
template <class Stretch>
void check_stretch(Checker& c, const Stretch& stretch, const std::string& key, const char* noun) {
  if (c.valid({key + "from", key + "to"}) && stretch.to <= stretch.from)
    c.refuse(key + "to", stretch.to, fmt::format("a turn coordinate above from, {}", stretch.from));
  if (c.valid({key + "start", "time.end"}) && stretch.start >= c.deck.time.end)
    c.findings.warn(key + "start", fmt::format("the run ends at {} s, before this {} acts.", c.deck.time.end, noun));
  check_turn(c, stretch.pancake, stretch.to, key, "to");
}

void check_heaters(Checker& c) {
  for (std::size_t i = 0; i < c.deck.heaters.size(); ++i) {
    const Heater& heater = c.deck.heaters[i];
    const std::string key = fmt::format("heaters.{}.", i);
    check_stretch(c, heater, key, "heater");
    if (heater.end && c.valid({key + "start"}) && *heater.end <= heater.start)
      c.refuse(key + "end", fmt::format("{} s", *heater.end), fmt::format("a time after start, {} s", heater.start));
  }
  if (!c.deck.heaters.empty() && c.deck.physics == Physics::magnetic)
    c.findings.warn("heaters", "a magnetic run stays at its initial temperature, so these do nothing.");
}

/// A file's positions with no unit are metres. Millimetres or centimetres would leave all but a few rows unused.
void check_bare_positions(Checker& c, const Curve& rows, double reach, const std::string& key) {
  constexpr double longest_reel = 5000;  // [m]
  if (rows.size() < 3 || rows.back()[0] < 30 * reach) return;
  const double span = rows.back()[0] - rows[0][0], spacing = span / static_cast<double>(rows.size() - 1);
  const std::string message = fmt::format(
      "the file's positions have no unit, and {:g} m would be far longer than the {:.4g} m of tape. Are they in mm? "
      "Say so in the heading, or as in {{file: ..., time_unit: mm}}; for metres, give time_unit: m.",
      rows.back()[0], reach);
  const bool is_doubtful =
      rows.back()[0] > 80 * reach && (spacing >= 0.5 || span > std::min(500 * reach, longest_reel));
  is_doubtful ? c.findings.error(key, message) : c.findings.warn(key, message);
}

void check_along_tape(Checker& c) {
  std::set<int> seen;
  for (std::size_t i = 0; i < c.deck.magnet.along_tape.size(); ++i) {
    const AlongTape& along = c.deck.magnet.along_tape[i];
    const std::string path = fmt::format("magnet.along_tape.{}", i);
    const Pancake* const on = find_pancake(c, along.pancake, path + ".pancake");
    if (on == nullptr || !c.valid({"magnet", "tape", "tapes"})) continue;
    if (!seen.insert(along.pancake).second)
      c.refuse(path + ".pancake", fmt::format("{} again", along.pancake), "one entry for each pancake");
    if (along.critical_current.empty() && along.contact_resistance.empty())
      c.findings.error(path, "this varies nothing. Give critical_current or contact_resistance.");
    if (!along.contact_resistance.empty() && !on->contact.conducting)
      c.findings.error(path + ".contact_resistance", "this pancake is insulated. Remove this key.");
    const double length = on->length_to(on->turns, c.deck.side_length);
    const double first = along.reversed ? along.start - length : along.start;
    for (const auto& [name, rows] : {std::pair{".critical_current", &along.critical_current},
                                     std::pair{".contact_resistance", &along.contact_resistance}}) {
      if (c.findings.rows[path + name].is_bare)
        check_bare_positions(c, *rows, std::max(first, 0.0) + length, path + name);
      if (rows->empty() || (rows->front()[0] < first + 0.01 * length && rows->back()[0] > first + 0.99 * length))
        continue;
      c.findings.warn(
          path + name,
          fmt::format(
              "the rows span {:g} to {:g} m, and the tape {:.4g} to {:.4g} m. Beyond them their end values hold.",
              rows->front()[0], rows->back()[0], first, first + length));
    }
  }
}

void check_sites(Checker& c, const Probe& probe, const std::string& path) {
  using Kind = Probe::Quantity;
  for (const auto& [name, site] :
       {std::pair{".at.", &probe.at}, std::pair{".from.", &probe.from}, std::pair{".to.", &probe.to}}) {
    if (*site && (*site)->turn) check_turn(c, (*site)->pancake, *(*site)->turn, path + name, "turn");
  }
  if (probe.pancake) find_pancake(c, *probe.pancake, path + ".pancake", false);
  if (!c.valid({path})) return;
  const bool whole = probe.pancake.has_value();
  const auto require = [&](bool holds, const char* words) {
    if (!holds) c.findings.error(path, words);
  };
  if (probe.quantity == Kind::field) require(probe.at.has_value(), "a field needs a site, such as at: {z: 10 mm}.");
  if (probe.quantity == Kind::temperature)
    require(whole != probe.at.has_value(), "a temperature needs either at, or pancake for its peak.");
  if (probe.quantity == Kind::voltage)
    require(whole ? !probe.from && !probe.to : probe.from && probe.to,
            "a voltage needs either both taps, from and to, or a pancake.");
  if (probe.quantity == Kind::loss || probe.quantity == Kind::force) require(whole, "this quantity needs a pancake.");
  if (probe.quantity == Kind::force)
    require(probe.component != Probe::Component::radial, "a net force has no radial component.");
}

/// Gives the columns of series.csv, but for a netlist's.
std::set<std::string> check_probes(Checker& c) {
  std::set<std::string> names,
      columns{"current_A",      "voltage_V",       "central_field_T",  "max_temperature_K", "winding_loss_W",
              "contact_loss_W", "terminal_loss_W", "supply_voltage_V", "cold_mass_K",       "cooler_load_W"};
  if (!c.deck.plates.empty()) columns.insert("plate_loss_W");
  if (std::any_of(c.deck.pancakes.begin(), c.deck.pancakes.end(), [](const Pancake& p) { return p.overband; }))
    columns.insert("overband_loss_W");
  for (std::size_t i = 0; i < c.deck.probes.size(); ++i) {
    const Probe& probe = c.deck.probes[i];
    const std::string path = fmt::format("probes.{}", i);
    check_sites(c, probe, path);
    const bool plain = !text::trim(probe.name).empty() && probe.name.find_first_of("\r\n") == std::string::npos;
    if (c.valid({path + ".name"}) &&
        !(plain && names.insert(probe.name).second && columns.insert(probe.column()).second))
      c.refuse(path + ".name", text::in_quotes(probe.name), "a name on one line that no other probe or column has");
  }
  return columns;
}

void check_watched(Checker& c, const std::string& name, const std::string& key) {
  std::vector<std::string> voltages;
  for (const Probe& probe : c.deck.probes) {
    if (probe.quantity != Probe::Quantity::voltage) continue;
    if (probe.name == name) return;
    voltages.push_back(text::in_quotes(probe.name));
  }
  if (!name.empty() && c.valid({"probes", key}))
    c.refuse(key, text::in_quotes(name),
             "the name of a voltage probe" + (voltages.empty() ? "" : ": " + text::join(voltages, "or")));
}

void check_circuit(Checker& c, const Circuit& circuit) {
  for (std::size_t i = 0; i < circuit.detection.size(); ++i) {
    check_watched(c, circuit.detection[i].probe, fmt::format("circuit.detection.{}.probe", i));
    check_watched(c, circuit.detection[i].minus, fmt::format("circuit.detection.{}.minus", i));
  }
  if (!c.valid({"circuit"})) return;
  if (circuit.dump_delay > 0 && !(circuit.crowbar_resistance && circuit.dump_resistance))
    c.findings.error("circuit.dump_delay", "this needs both crowbar_resistance and dump_resistance.");
  if ((circuit.crowbar_resistance || circuit.dump_resistance) && !circuit.open_at && circuit.detection.empty())
    c.findings.warn("circuit", "the supply never opens, so the resistors do nothing. Give open_at or detection.");
  const auto& sets = c.deck.mesh.side_sets;
  const auto is_inlet = [](const auto& entry) { return entry.second.kind == SideKind::inlet; };
  if (c.deck.mesh.has_roles && c.valid({"mesh.side_sets"}) && std::none_of(sets.begin(), sets.end(), is_inlet))
    c.findings.error("circuit", "the mesh has no inlet and outlet to connect this to.");
}

}  // namespace

void check_operation(Checker& checker) {
  const Deck& deck = checker.deck;
  for (std::size_t i = 0; i < deck.magnet.defects.size(); ++i)
    check_stretch(checker, deck.magnet.defects[i], fmt::format("magnet.defects.{}.", i), "defect");
  check_heaters(checker);
  check_along_tape(checker);
  check_netlist(checker, check_probes(checker));
  if (deck.circuit) check_circuit(checker, *deck.circuit);
}

}  // namespace volute::deck
