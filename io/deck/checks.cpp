#include <algorithm>
#include <cmath>

#include "io/deck/checker.hpp"
#include "io/deck/stages.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

void check_tape(Checker& c, Tape& tape, const std::string& path) {
  bool all_known = !tape.layers.empty() || c.sound({path + ".layers"});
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
  if (!tape.shunt) return;
  c.check_normal_conductor(tape.shunt->material, path + ".shunt.material");
  if (c.sound({path + ".width", path + ".shunt.width"}) && tape.shunt->width >= tape.width) {
    c.refuse(path + ".shunt.width", fmt::format("{} m", tape.shunt->width),
             fmt::format("less than {}.width, {} m", path, tape.width));
  }
}

/// Whether each lies on a winding is checked with the windings.
void check_defects(Checker& c) {
  for (std::size_t i = 0; i < c.deck.magnet.defects.size(); ++i) {
    const Defect& defect = c.deck.magnet.defects[i];
    const std::string key = fmt::format("magnet.defects.{}.", i);
    if (c.sound({key + "from", key + "to"}) && defect.to <= defect.from)
      c.refuse(key + "to", defect.to, fmt::format("a turn coordinate above from, {}", defect.from));
    if (c.sound({key + "start", "time.end"}) && defect.start >= c.deck.time.end)
      c.findings.warn(key + "start", fmt::format("the run ends at {} s, before this defect acts.", c.deck.time.end));
  }
}

void check_source(Checker& c) {
  Source& source = c.deck.source;
  Curve &current = source.current, &background = source.background_field;
  if (!background.empty() && background[0][0] > 0) background.insert(background.begin(), {0.0, background[0][1]});
  if (current.empty() && background.size() == 1 && !source.alternating && c.sound({"source"})) {
    c.findings.missing("source.current",
                       "is missing; expected rows [s, A] or a CSV file's name, unless the background "
                       "field changes or source.alternating is given.");
  }
  if (current.empty()) current = {{0, 0}};
  if (!c.sound({"source.current"})) return;
  const auto [time, amperes] = current.front();
  if (amperes != 0.0) {
    c.refuse("source.current", fmt::format("{} A in the first row, at {} s", amperes, time),
             "0 A, since the magnet starts with no current: begin with a ramp from [0, 0]");
  } else if (time > 0.0) {
    current.insert(current.begin(), {0.0, 0.0});
  }
}

/// The boiling curves are those of baths near atmospheric pressure.
void check_coolant(Checker& c, const SurfaceCooling& surface, const std::string& key) {
  const double bath = c.deck.cooling.temperature;
  const bool no_liquid = (surface.coolant == Coolant::helium && bath > 5.2) ||
                         (surface.coolant == Coolant::nitrogen && (bath < 63.0 || bath > 126.0));
  if (no_liquid && c.sound({"cooling.temperature"}))
    c.findings.warn(key, fmt::format("this coolant is not liquid at cooling.temperature, {} K.", bath));
}

void check_run(Checker& c) {
  const Deck& deck = c.deck;
  const Time& time = deck.time;
  const double start = deck.cooling.temperature;
  if (time.stop_at_temperature && c.sound({"cooling.temperature"}) && *time.stop_at_temperature <= start) {
    c.refuse("time.stop_at_temperature", fmt::format("{} K", *time.stop_at_temperature),
             fmt::format("more than cooling.temperature, {} K", start));
  }
  if (time.max_step && c.sound({"time.end"}) && time.end > 1e6 * *time.max_step)
    c.findings.warn("time.max_step", fmt::format("this forces at least {:.2g} steps.", time.end / *time.max_step));
  if (const auto& sine = deck.source.alternating; sine && c.sound({"time.end"}) && time.end * sine->frequency > 1e4)
    c.findings.warn("time.end",
                    fmt::format("this is {:.2g} cycles of source.alternating.", time.end * sine->frequency));
  check_coolant(c, deck.cooling.bores, "cooling.bores");
  check_coolant(c, deck.cooling.faces, "cooling.faces");
  constexpr int min_sectors = 8;
  if (deck.linear_solver == LinearSolver::fourier && !deck.mesh.file && c.sound({"mesh.azimuthal", "mesh.file"}) &&
      deck.mesh.azimuthal < min_sectors) {
    c.refuse("solver.linear", fmt::format("fourier with {} sectors", deck.mesh.azimuthal),
             fmt::format("mesh.azimuthal of at least {}, or another solver", min_sectors));
  }
}

}  // namespace

void check_deck(Deck& deck, Findings& findings) {
  Checker checker(deck, findings);
  if (findings.given("tape")) check_tape(checker, deck.tape, "tape");
  for (auto& [name, tape] : deck.tapes) check_tape(checker, tape, tape_key(name));
  check_defects(checker);
  check_source(checker);
  (deck.mesh.has_roles ? check_roles : check_magnet)(checker);
  check_run(checker);
}

}  // namespace volute::deck
