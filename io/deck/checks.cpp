#include <algorithm>
#include <cmath>
#include <initializer_list>

#include <fmt/format.h>

#include "io/deck/stages.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

bool is_insulator(const std::string& material) { return material == "kapton" || material == "g10"; }

class Checker {
 public:
  Checker(Deck& deck, Findings& findings) : deck_(deck), findings_(findings) {}

  void check() {
    check_material_names();
    check_tape();
    check_magnet();
    check_model();
    check_source();
    check_run();
  }

 private:
  [[nodiscard]] bool sound(std::initializer_list<std::string> keys) const {
    return std::all_of(keys.begin(), keys.end(), [&](const std::string& key) { return findings_.sound(key); });
  }

  template <class Found>
  void refuse(const std::string& key, const Found& found, const std::string& expected) {
    findings_.error(key, fmt::format("found {}; expected {}.", found, expected));
  }

  void check_material_names() {
    for (const auto& name : built_in_materials()) materials_[name] = name;
    materials_known_ = findings_.sound("materials");
    for (const auto& entry : deck_.materials) {
      const std::string& name = entry.first;
      const auto [other, is_new] = materials_.emplace(text::lower(text::trim(name)), name);
      if (is_new) continue;
      const bool built_in = std::count(built_in_materials().begin(), built_in_materials().end(), other->first) > 0;
      findings_.error("materials." + name,
                      fmt::format("{} is already {} material, whatever its letter case. Choose another name.",
                                  text::in_quotes(other->second), built_in ? "a built-in" : "a"));
    }
  }

  /// Gives the name its proper spelling, and says whether it is a material's.
  bool find_material(MaterialChoice& material, const std::string& key) {
    if (!findings_.sound(key)) return false;
    const auto known = materials_.find(text::lower(text::trim(material.name)));
    if (known != materials_.end()) {
      material.name = known->second;
      return true;
    }
    // If `materials` itself could not be read, the name may well be in it.
    if (!materials_known_ && deck_.materials.empty()) {
      findings_.excuse(key);
      return false;
    }
    std::vector<std::string> names = built_in_materials();
    constexpr std::size_t max_listed = 30;
    for (auto own = deck_.materials.begin(); own != deck_.materials.end() && names.size() < max_listed; ++own) {
      names.push_back(text::excerpt(own->first));
    }
    const auto guess = text::nearest(material.name, names);
    refuse(key, text::in_quotes(material.name) + (guess ? " (did you mean \"" + *guess + "\"?)" : ""),
           "a name defined under materials, or one of " + text::join(names, "and"));
    return false;
  }

  void check_normal_conductor(MaterialChoice& material, const std::string& key) {
    if (find_material(material, key) && (material.name == "rebco" || is_insulator(material.name))) {
      refuse(key, text::in_quotes(material.name), "a normal conductor, such as copper");
    }
  }

  void check_tape() {
    Tape& tape = deck_.tape;
    bool all_known = !tape.layers.empty() || sound({"tape.layers"});
    std::size_t rebco = 0;
    for (std::size_t i = 0; i < tape.layers.size(); ++i) {
      MaterialChoice& material = tape.layers[i].material;
      const std::string key = fmt::format("tape.layers.{}.material", i);
      if (!find_material(material, key)) {
        all_known = false;
      } else if (is_insulator(material.name)) {
        refuse(key, text::in_quotes(material.name), "a conductor, since insulated windings are not supported yet");
      } else if (material.name == "rebco") {
        ++rebco;
      }
    }
    if (rebco > 1 || (all_known && rebco == 0)) {
      refuse("tape.layers", fmt::format("{} layers of rebco", rebco), "exactly one");
    } else if (all_known && tape.layers.size() == 1) {
      refuse("tape.layers", "only rebco", "a normal conductor too, such as hastelloy or copper");
    }
    if (!tape.shunt) return;
    check_normal_conductor(tape.shunt->material, "tape.shunt.material");
    if (sound({"tape.width", "tape.shunt.width"}) && tape.shunt->width >= tape.width) {
      refuse("tape.shunt.width", fmt::format("{} m", tape.shunt->width),
             fmt::format("less than tape.width, {} m", tape.width));
    }
  }

  void check_pancake(int pancake, const std::string& key) {
    if (sound({key, "magnet.pancakes"}) && pancake > deck_.magnet.pancakes) {
      refuse(key, pancake, fmt::format("at most magnet.pancakes, {}", deck_.magnet.pancakes));
    }
  }

  void check_magnet() {
    Magnet& magnet = deck_.magnet;
    Terminals& terminals = magnet.terminals;
    if (sound({"magnet.pancakes", "magnet.gap"}) && magnet.pancakes > 1 && magnet.gap == 0.0) {
      refuse("magnet.gap", "no gap",
             fmt::format("a length above 0 m between {} pancakes, such as 1 mm", magnet.pancakes));
    }
    check_normal_conductor(terminals.material, "magnet.terminals.material");
    if (sound({"magnet.terminals.thickness", "magnet.inner_radius"}) && terminals.thickness >= magnet.inner_radius) {
      refuse("magnet.terminals.thickness", fmt::format("{} m", terminals.thickness),
             fmt::format("less than magnet.inner_radius, {} m, for the inner ring to fit", magnet.inner_radius));
    }
    for (std::size_t i = 0; i < magnet.defects.size(); ++i) {
      const Defect& defect = magnet.defects[i];
      const std::string key = fmt::format("magnet.defects.{}.", i);
      check_pancake(defect.pancake, key + "pancake");
      if (sound({key + "from", key + "to"}) && defect.to <= defect.from) {
        refuse(key + "to", defect.to, fmt::format("a turn coordinate above from, {}", defect.from));
      } else if (sound({key + "to", "magnet.turns"}) && defect.to > magnet.turns) {
        refuse(key + "to", fmt::format("{}, outside the coil", defect.to),
               fmt::format("at most magnet.turns, {}", magnet.turns));
      }
      if (sound({key + "start", "time.end"}) && defect.start >= deck_.time.end) {
        findings_.warn(key + "start", fmt::format("the run ends at {} s, before this defect acts.", deck_.time.end));
      }
    }
  }

  void check_model() {
    const Model& model = deck_.model;
    const int turns = deck_.magnet.turns;
    if (!sound({"model.method"}) || model.method == Method::reference) return;
    if (model.effective_turns && sound({"model.effective_turns", "magnet.turns"})) {
      const int least = model.method == Method::extra ? std::min(3, turns) : 1;
      if (*model.effective_turns < least || *model.effective_turns > turns) {
        refuse("model.effective_turns", *model.effective_turns,
               fmt::format("from {} to magnet.turns, {}", least, turns));
      }
    }
    for (std::size_t i = 0; i < model.resolve.size(); ++i) {
      const auto& listed = model.resolve[i].turns;
      const std::string key = fmt::format("model.resolve.{}.", i);
      check_pancake(model.resolve[i].pancake, key + "pancake");
      const auto last = std::max_element(listed.begin(), listed.end());
      if (sound({"magnet.turns"}) && last != listed.end() && *last >= turns) {
        refuse(key + "turns", *last, fmt::format("turns from 0 to {}", turns - 1));
      }
    }
  }

  void check_source() {
    if (!sound({"source.current"})) return;
    Curve& current = deck_.source.current;
    const auto [time, amperes] = current.front();
    if (amperes != 0.0) {
      refuse("source.current", fmt::format("{} A in the first row, at {} s", amperes, time),
             "0 A, since the magnet starts with no current: begin with a ramp from [0, 0]");
    } else if (time > 0.0) {
      current.insert(current.begin(), {0.0, 0.0});
    }
  }

  void check_run() {
    const Time& time = deck_.time;
    const double start = deck_.cooling.temperature;
    if (time.stop_at_temperature && sound({"cooling.temperature"}) && *time.stop_at_temperature <= start) {
      refuse("time.stop_at_temperature", fmt::format("{} K", *time.stop_at_temperature),
             fmt::format("more than cooling.temperature, {} K", start));
    }
    if (time.max_step && sound({"time.end"}) && time.end > 1e6 * *time.max_step) {
      findings_.warn("time.max_step", fmt::format("this forces at least {:.2g} steps.", time.end / *time.max_step));
    }
    check_coolant(deck_.cooling.bores, "cooling.bores");
    check_coolant(deck_.cooling.faces, "cooling.faces");
    constexpr int min_sectors = 8;
    if (deck_.linear_solver == LinearSolver::fourier && !deck_.mesh.file && sound({"mesh.azimuthal", "mesh.file"}) &&
        deck_.mesh.azimuthal < min_sectors) {
      refuse("solver.linear", fmt::format("fourier with {} sectors", deck_.mesh.azimuthal),
             fmt::format("mesh.azimuthal of at least {}, or another solver", min_sectors));
    }
  }

  /// The boiling curves are those of baths near atmospheric pressure.
  void check_coolant(const SurfaceCooling& surface, const std::string& key) {
    const double bath = deck_.cooling.temperature;
    const bool no_liquid = (surface.coolant == Coolant::helium && bath > 5.2) ||
                           (surface.coolant == Coolant::nitrogen && (bath < 63.0 || bath > 126.0));
    if (no_liquid && sound({"cooling.temperature"})) {
      findings_.warn(key, fmt::format("this coolant is not liquid at cooling.temperature, {} K.", bath));
    }
  }

  Deck& deck_;
  Findings& findings_;
  std::map<std::string, std::string> materials_;  ///< Proper spellings, by lower-case name
  bool materials_known_{};
};

}  // namespace

void check_deck(Deck& deck, Findings& findings) { Checker(deck, findings).check(); }

}  // namespace volute::deck
