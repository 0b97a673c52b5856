// Refuses a netlist that cannot be solved.

#include <cmath>

#include "discretization/core/groups.hpp"
#include "io/deck/checker.hpp"
#include "io/deck/limits.hpp"
#include "io/text/strings.hpp"

namespace volute::deck {
namespace {

using Kind = Element::Kind;

constexpr const char* list_key = "circuit.elements";

class NetlistChecker {
 public:
  NetlistChecker(Checker& checker, std::vector<Element>& elements) : c_(checker), elements_(elements) {}

  void check(std::set<std::string> columns) {
    if (elements_.size() > most_elements)
      return c_.refuse(list_key, fmt::format("{} elements", elements_.size()),
                       fmt::format("at most {}", most_elements));
    for (Element& each : elements_) {
      const bool plain = !text::trim(each.name).empty() && each.name.find_first_of("\r\n") == std::string::npos;
      if (c_.valid({key_of(each, "name")}) &&
          !(plain && columns.insert(each.name + "_A").second && columns.insert(each.name + "_V").second))
        c_.refuse(key_of(each, "name"), quoted(each), "a name on one line that no other element or column has");
      if (c_.valid({key_of(each)})) check_values(each);
    }
    if (c_.deck.source.drives_current())
      c_.findings.error("source", "a netlist takes its currents from its supplies. Remove this current.");
    if (!c_.valid({list_key})) return;
    check_pancakes();
    for (const Element& each : elements_) {
      for (const std::string& node : each.between) nodes_.try_emplace(node, static_cast<int>(nodes_.size()));
    }
    for (const Element& each : elements_) check_ends(each);
    for (const Element& each : elements_) {
      if (each.kind == Kind::coil && c_.valid({"magnet"})) check_place(each);
      if (each.kind == Kind::supply && c_.valid({list_key})) check_supply(each);
    }
    if (c_.valid({list_key})) check_capacitors();
    if (c_.deck.physics == Physics::thermal) leave_dead();
  }

 private:
  [[nodiscard]] std::string key_of(const Element& element, const char* name = nullptr) const {
    return fmt::format("{}.{}{}{}", list_key, &element - elements_.data(), name != nullptr ? "." : "",
                       name != nullptr ? name : "");
  }

  static std::string quoted(const Element& element) { return text::in_quotes(element.name); }

  [[nodiscard]] int node(const Element& element, int end) const { return nodes_.at(element.between[end]); }

  void check_values(Element& each) {
    if (each.between.size() != 2 || (each.between[0] == each.between[1] && !each.is_wound()))
      c_.refuse(key_of(each, "between"), "[" + text::excerpt(text::join(each.between, "and")) + "]",
                "two different nodes");
    if (each.kind == Kind::supply) check_current(c_, each.current, key_of(each, "current"));
    if (each.kind == Kind::resistor && each.resistance.empty())
      c_.findings.missing(key_of(each, "resistance"), "is missing; expected a resistance of at least 0 Ohm.");
    if (each.kind != Kind::coil && each.resistance.size() > 1)
      c_.refuse(key_of(each, "resistance"), "rows", "one value, since only a coil's may change");
    if (!each.resistance.empty() && each.resistance[0][0] > 0)
      each.resistance.insert(each.resistance.begin(), {0.0, each.resistance[0][1]});
    if (each.kind == Kind::coil && each.outer_radius <= each.inner_radius)
      c_.refuse(key_of(each, "outer_radius"), fmt::format("{} m", each.outer_radius),
                fmt::format("more than inner_radius, {} m", each.inner_radius));
    if (each.kind != Kind::contactor) return;
    const SwitchTime when = each.opens.value_or(each.closes.value_or(SwitchTime{}));
    if (!when.at && !when.after_detection)
      c_.findings.error(key_of(each), "a switch needs opens or closes: a time, or {after_detection: DELAY}.");
    if (when.after_detection && c_.deck.circuit && c_.deck.circuit->detection.empty() &&
        c_.valid({"circuit.detection"}))
      c_.findings.error(key_of(each), quoted(each) + " waits for a detection, and circuit.detection has no detector.");
  }

  void check_pancakes() {
    const bool is_whole = c_.deck.mesh.has_roles;
    if (!is_whole && c_.deck.pancakes.empty()) return;
    const int count = is_whole ? 1 : static_cast<int>(c_.deck.pancakes.size());
    std::vector<const Element*> holders(count);
    for (const Element& each : elements_) {
      if (each.kind != Kind::magnet) continue;
      if (is_whole && (each.from || each.to))
        return c_.findings.error(key_of(each), "with mesh.blocks the magnet is one element. Remove from and to.");
      const int from = each.from.value_or(1), to = each.to.value_or(count);
      if (!c_.has_pancake(from, count, key_of(each, "from")) || !c_.has_pancake(to, count, key_of(each, "to"))) return;
      if (to < from) return c_.refuse(key_of(each, "to"), to, fmt::format("at least from, {}", from));
      for (int p = from; p <= to; ++p) {
        if (holders[p - 1] != nullptr)
          return c_.findings.error(key_of(each),
                                   fmt::format("{} and {} both hold pancake {}. Give each its from and to.",
                                               quoted(*holders[p - 1]), quoted(each), p));
        holders[p - 1] = &each;
      }
    }
    const auto left_out = std::find(holders.begin(), holders.end(), nullptr);
    if (left_out != holders.end())
      c_.findings.error(list_key,
                        fmt::format("no element of the kind magnet holds pancake {}.", left_out - holders.begin() + 1));
  }

  // A winding may be left open, to see what is induced in it. For any other element, that is a slip in a name.
  void check_ends(const Element& element) {
    for (const std::string& name : element.between) {
      const auto touches = [&](const Element& other) { return other.between[0] == name || other.between[1] == name; };
      if (element.is_wound() || std::count_if(elements_.begin(), elements_.end(), touches) > 1) continue;
      return c_.findings.error(key_of(element, "between"), fmt::format("no other element than {} is on the node {}.",
                                                                       quoted(element), text::in_quotes(name)));
    }
  }

  void check_place(const Element& coil) {
    const auto refuse_within = [&](double inner, double outer, double bottom, double top, const std::string& what) {
      if (coil.inner_radius < outer && inner < coil.outer_radius && coil.offset - coil.height / 2 < top &&
          bottom < coil.offset + coil.height / 2 && c_.valid({key_of(coil)}))
        c_.findings.error(key_of(coil),
                          fmt::format("{} overlaps {}, which lies at radii from {:.6g} to {:.6g} m, and heights "
                                      "from {:.6g} to {:.6g} m.",
                                      quoted(coil), what, inner, outer, bottom, top));
    };
    int number = 0;
    for (const Pancake& p : c_.deck.pancakes) {
      refuse_within(p.inner_radius - p.ring_thickness, p.reach() + c_.deck.side_length / 2, p.bottom,
                    p.bottom + p.width, fmt::format("pancake {}", ++number));
    }
    for (const Element* other = elements_.data(); other != &coil; ++other) {
      if (other->kind == Kind::coil)
        refuse_within(other->inner_radius, other->outer_radius, other->offset - other->height / 2,
                      other->offset + other->height / 2, quoted(*other));
    }
  }

  /// Whether the other elements that are `usable` join an element's ends.
  template <class Usable>
  [[nodiscard]] bool has_way_round(const Element& element, const Usable& usable) const {
    DisjointSets joined(static_cast<int>(nodes_.size()));
    for (const Element& other : elements_) {
      if (&other != &element && usable(other)) joined.join(node(other, 0), node(other, 1));
    }
    return joined.find(node(element, 0)) == joined.find(node(element, 1));
  }

  void check_supply(const Element& supply) {
    if (!has_way_round(supply, [](const Element&) { return true; }))
      return c_.findings.error(key_of(supply), fmt::format("the current of {} has no way back to it.", quoted(supply)));
    // With every switch closed, and with each one open.
    for (const Element& open : elements_) {
      if (&open != &supply && open.kind != Kind::contactor) continue;
      if (has_way_round(supply, [&](const Element& e) { return &e != &open && e.kind != Kind::supply; }) ||
          !has_way_round(supply, [&](const Element& e) { return &e != &open; }))
        continue;
      const auto is_in_series = [&](const Element& other) {
        return other.kind == Kind::supply && &other != &supply &&
               !has_way_round(other, [&](const Element& e) { return &e != &open && e.kind != Kind::supply; });
      };
      const auto other = std::find_if(elements_.begin(), elements_.end(), is_in_series);
      return c_.findings.error(key_of(supply),
                               fmt::format("the supplies {} and {} are in series{}, and cannot both set the current.",
                                           quoted(supply), other != elements_.end() ? quoted(*other) : "another",
                                           &open != &supply ? " while " + quoted(open) + " is open" : ""));
    }
  }

  // Around a loop with no resistance or inductance, the voltages must add up to 0, or the current would be infinite.
  void check_capacitors() {
    DisjointSets joined(static_cast<int>(nodes_.size()));
    std::vector<double> potentials(nodes_.size());
    for (const bool capacitors : {false, true}) {
      for (const Element& each : elements_) {
        const bool is_short =
            each.kind == Kind::contactor || (each.kind == Kind::resistor && each.resistance[0][1] == 0);
        if (capacitors ? each.kind != Kind::capacitor : !is_short) continue;
        const int a = node(each, 0), b = node(each, 1), group = joined.find(a);
        const double miss = each.initial_voltage - (potentials[a] - potentials[b]);
        if (group == joined.find(b) && std::abs(miss) > 1e-9 * std::abs(each.initial_voltage)) {
          return c_.findings.error(key_of(each),
                                   fmt::format("switches or other capacitors would change the voltage of {} at "
                                               "once. Put a resistor or an inductor in that loop.",
                                               quoted(each)));
        }
        for (int n = 0; n < static_cast<int>(potentials.size()); ++n)
          potentials[n] += joined.find(n) == group ? miss : 0;
        joined.join(a, b);
      }
    }
  }

  void leave_dead() {
    bool was_live = false;
    for (Element& each : elements_) {
      was_live = was_live || each.current.size() > 1 || each.initial_voltage != 0;
      if (each.kind == Kind::supply) each.current = {{0, 0}};
      each.initial_voltage = 0;
    }
    if (was_live) c_.findings.warn("physics", "a thermal run has no current in its circuit.");
  }

  Checker& c_;
  std::vector<Element>& elements_;
  std::map<std::string, int> nodes_;
};

}  // namespace

void check_netlist(Checker& checker, std::set<std::string> columns) {
  if (auto& circuit = checker.deck.circuit; circuit && !circuit->elements.empty())
    NetlistChecker(checker, circuit->elements).check(std::move(columns));
}

}  // namespace volute::deck
