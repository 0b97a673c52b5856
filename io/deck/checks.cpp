#include <algorithm>

#include "io/deck/checker.hpp"
#include "io/deck/stages.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

void check_tape(Checker& c, Tape& tape, const std::string& path) {
  bool all_known = !tape.layers.empty() || c.valid({path + ".layers"});
  std::size_t rebco = 0;
  for (std::size_t i = 0; i < tape.layers.size(); ++i) {
    MaterialChoice& material = tape.layers[i].material;
    const std::string key = fmt::format("{}.layers.{}.material", path, i);
    if (!c.find_material(material, key)) {
      all_known = false;
    } else if (is_insulator(material)) {
      c.refuse(key, text::in_quotes(material.name), "a conductor; insulated windings take theirs as magnet.co_winding");
    } else if (material.name == "rebco") {
      ++rebco;
    }
  }
  if (rebco > 1 || (all_known && rebco == 0)) {
    c.refuse(path + ".layers", fmt::format("{} layers of rebco", rebco), "exactly one");
  } else if (all_known && tape.layers.size() == 1) {
    c.refuse(path + ".layers", "only rebco", "a normal conductor too, such as hastelloy or copper");
  }
  check_superconductor(c, tape.superconductor, path + ".superconductor", "critical_current");
  if (!tape.shunt) return;
  c.check_normal_conductor(tape.shunt->material, path + ".shunt.material");
  if (c.valid({path + ".width", path + ".shunt.width"}) && tape.shunt->width >= tape.width) {
    c.refuse(path + ".shunt.width", fmt::format("{} m", tape.shunt->width),
             fmt::format("less than {}.width, {} m", path, tape.width));
  }
}

void check_source(Checker& c) {
  Source& source = c.deck.source;
  Curve &current = source.current, &background = source.background_field;
  if (!background.empty() && background[0][0] > 0) background.insert(background.begin(), {0.0, background[0][1]});
  if (c.deck.physics == Physics::thermal && !background.empty()) {
    if (source.drives_current() || source.alternating || background.size() > 1)
      c.findings.warn("physics", "a thermal run has no current, and keeps the background field of t = 0.");
    source = {{{0, 0}}, {background.front()}};
  }
  const bool heat_drives = c.findings.given("heaters") || c.deck.cooling.cryocooler;
  if (!c.findings.given("circuit.elements.0") && current.empty() && background.size() == 1 && !source.alternating &&
      !heat_drives && c.valid({"source"})) {
    c.findings.missing("source.current",
                       "is missing; expected rows [s, A] or a table's file, unless the background "
                       "field changes, or there is source.alternating, a heater or a cryocooler.");
  }
  if (current.empty()) current = {{0, 0}};
  check_current(c, current, "source.current");
}

/// The boiling curves are those of baths near atmospheric pressure.
void check_coolant(Checker& c, const SurfaceCooling& surface, const std::string& key) {
  const double bath = c.deck.cooling.temperature;
  const bool no_liquid = (surface.coolant == Coolant::helium && bath > 5.2) ||
                         (surface.coolant == Coolant::nitrogen && (bath < 63.0 || bath > 126.0));
  if (no_liquid && c.valid({"cooling.temperature"}))
    c.findings.warn(key, fmt::format("this coolant is not liquid at cooling.temperature, {} K.", bath));
}

void check_cryocooler(Checker& c) {
  Cooling& cooling = c.deck.cooling;
  if (!c.valid({"cooling.lead_ends", "cooling.bores", "cooling.faces"})) return;
  const bool used = cooling.lead_ends == LeadEnds::cryocooler || cooling.bores.coolant == Coolant::cryocooler ||
                    cooling.faces.coolant == Coolant::cryocooler ||
                    std::any_of(c.deck.plates.begin(), c.deck.plates.end(),
                                [](const Plate& plate) { return plate.cooling.coolant == Coolant::cryocooler; });
  if (!cooling.cryocooler) {
    if (used)
      c.findings.missing("cooling.cryocooler", "is missing, and a surface names it. Give one, such as {model: pt415}.");
    return;
  }
  if (!used && c.valid({"magnet"}))
    c.findings.error("cooling.cryocooler",
                     "this cools nothing. Set cooling.lead_ends, bores or faces, or a plate's cooling, to cryocooler.");
  if (auto& mass = cooling.cryocooler->cold_mass)
    c.find_material(mass->material, "cooling.cryocooler.cold_mass.material");
  const Curve& map = cooling.cryocooler->load_map;
  if (!map.empty() && c.valid({"cooling.cryocooler.load_map"}) && (map.size() < 2 || map[1][1] <= map[0][1]))
    c.refuse("cooling.cryocooler.load_map", "no rise from its first row to a second",
             "one, which says how cold it can get");
}

void check_run(Checker& c) {
  const Deck& deck = c.deck;
  const Time& time = deck.time;
  const double start = deck.cooling.temperature;
  if (time.stop_at_temperature && c.valid({"cooling.temperature"}) && *time.stop_at_temperature <= start) {
    c.refuse("time.stop_at_temperature", fmt::format("{} K", *time.stop_at_temperature),
             fmt::format("more than cooling.temperature, {} K", start));
  }
  if (time.max_step && c.valid({"time.end"}) && time.end > 1e6 * *time.max_step)
    c.findings.warn("time.max_step", fmt::format("this forces at least {:.2g} steps.", time.end / *time.max_step));
  if (const auto& sine = deck.source.alternating; sine && c.valid({"time.end"}) && time.end * sine->frequency > 1e4)
    c.findings.warn("time.end",
                    fmt::format("this is {:.2g} cycles of source.alternating.", time.end * sine->frequency));
  check_cryocooler(c);
  check_coolant(c, deck.cooling.bores, "cooling.bores");
  check_coolant(c, deck.cooling.faces, "cooling.faces");
  for (const Plate& plate : deck.plates) {
    if (plate.cooling.coolant != deck.plates.front().cooling.coolant || &plate == deck.plates.data())
      check_coolant(c, plate.cooling, "magnet.plates");
  }
  constexpr int min_sectors = 8;
  if (deck.linear_solver == LinearSolver::fourier && !deck.mesh.file && c.valid({"mesh.azimuthal", "mesh.file"}) &&
      deck.mesh.azimuthal.count > 0 && deck.mesh.azimuthal.count < min_sectors) {
    c.refuse("solver.linear", fmt::format("fourier with {} sectors", deck.mesh.azimuthal.count),
             fmt::format("mesh.azimuthal of at least {}, or another solver", min_sectors));
  }
}

}  // namespace

void check_current(Checker& c, Curve& current, const std::string& key) {
  if (!c.valid({key})) return;
  const auto [time, amperes] = current.front();
  if (amperes != 0.0) {
    c.refuse(key, fmt::format("{} A in the first row, at {} s", amperes, time),
             fmt::format(
                 "0 A, since the magnet starts with no current: begin with a ramp from [0, 0]{}",
                 c.findings.rows[key].from_file
                     ? fmt::format(". If that is the meter's zero, give offset: {} A beside the file's name", -amperes)
                     : ""));
  } else if (time > 0.0) {
    current.insert(current.begin(), {0.0, 0.0});
  }
}

void check_superconductor(Checker& c, const Superconductor& given, const std::string& path, const char* critical) {
  const std::string scale = path + "." + critical, table = path + ".table";
  const bool is_tape = std::string(critical) == "critical_current";
  if (!given.follows("table")) {
    if (!c.findings.given(scale) && c.valid({path + ".law"}))
      c.findings.missing(scale, is_tape ? "is missing; expected a current above 0 A."
                                        : "is missing; expected a current density above 0 A/m2.");
    return;
  }
  if (!is_tape) return c.refuse(path + ".law", "table", "a fit, since a table holds the currents of a tape");
  if (!c.valid({table, path + ".critical_temperature"})) return;
  double warmest = 0;
  for (const auto& row : given.table) warmest = std::max(warmest, row[3] > 0 ? row[0] : 0);
  if (warmest == 0) c.refuse(table, "no critical current above 0", "some");
  if (warmest >= given.critical_temperature)
    c.refuse(path + ".critical_temperature", fmt::format("{} K", given.critical_temperature),
             fmt::format("more than the table's {} K", warmest));
}

void check_deck(Deck& deck, Findings& findings) {
  Checker checker(deck, findings);
  if (findings.given("tape")) check_tape(checker, deck.tape, "tape");
  for (auto& [name, tape] : deck.tapes) check_tape(checker, tape, tape_key(name));
  check_source(checker);
  (deck.mesh.has_roles ? check_roles : check_magnet)(checker);
  check_operation(checker);
  check_mechanics(checker);
  check_run(checker);
}

}  // namespace volute::deck
