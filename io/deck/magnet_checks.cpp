// Works out each pancake of a magnet that the deck describes, and checks that they make a magnet.

#include <cmath>
#include <numeric>
#include <set>

#include "io/deck/checker.hpp"
#include "io/deck/limits.hpp"

namespace volute::deck {
namespace {

constexpr int max_pancakes = 2000;

/// A pancake while the keys are applied to it, with the key that last set each value.
struct Draft : Pancake {
  double gap{};
  std::optional<double> own_width;
  std::string radius_key = "magnet.inner_radius", gap_key = "magnet.gap", width_key, strip_key = "magnet.co_winding";
  std::optional<double> outer_radius;
  ContactChange between_tapes;
  std::string outer_key, tapes_key, kind_key = "magnet.terminals.kind";
};

/// Takes over what a change gives. The result is a Contact, or another change.
template <class Changed>
void change(const ContactChange& given, Changed& to) {
  if (given.conducting) to.conducting = given.conducting == true, to.resistance = given.resistance;
  if (given.conductance) to.conductance = given.conductance.value_or(0);
  if (!given.temperature_factor.empty()) to.temperature_factor = given.temperature_factor;
  if (!given.field_factor.empty()) to.field_factor = given.field_factor;
}

class MagnetChecker {
 public:
  explicit MagnetChecker(Checker& checker) : c_(checker), magnet_(checker.deck.magnet) {}

  void check() {
    if (c_.findings.given("magnet.terminals.material"))
      c_.check_normal_conductor(magnet_.terminals.material, "magnet.terminals.material");
    check_strip(magnet_.co_winding, "magnet.co_winding");
    check_path(c_);
    if (!draft_stacks()) return;
    for (std::size_t i = 0; i < magnet_.graded.size(); ++i)
      grade(magnet_.graded[i], fmt::format("magnet.graded.{}.", i));
    for (std::size_t p = 0; p < drafts_.size(); ++p) finish(p);
    place_stacks();
    if (c_.valid({"magnet", "tape", "tapes"})) check_clearance();
    check_model();
    c_.deck.pancakes.assign(drafts_.begin(), drafts_.end());
    check_together();
    check_plates(c_);
  }

 private:
  void check_strip(std::optional<CoWinding>& strip, const std::string& key) {
    if (strip) c_.check_solid(strip->material, key + ".material");
  }

  /// Drops a tape that is not known.
  void check_changes(Changes& changes, const std::string& key) {
    check_strip(changes.co_winding, key + "co_winding");
    if (changes.overband) c_.check_solid(changes.overband->material, key + "overband.material");
    if (!c_.find_tape(changes.tape, key + "tape")) changes.tape.clear();
  }

  static void build(const Construction& given, const std::string& key, Draft& to) {
    if (given.outer_radius) to.outer_radius = given.outer_radius, to.outer_key = key + "outer_radius";
    if (given.tapes_in_hand) to.tapes = *given.tapes_in_hand, to.tapes_key = key + "tapes_in_hand";
    if (given.tape_contact) change(*given.tape_contact, to.between_tapes);
    if (given.overband) to.overband = given.overband;
  }

  /// Of `count` pancakes from `first`, which take their contact resistance from it.
  void measure(double time_constant, const std::string& key, std::size_t first, int count, Draft& to) {
    to.contact.conducting = true;
    to.measured = static_cast<int>(c_.deck.measured.size());
    c_.deck.measured.push_back({key + "contact.time_constant", time_constant, std::vector<int>(count)});
    std::vector<int>& pancakes = c_.deck.measured.back().pancakes;
    std::iota(pancakes.begin(), pancakes.end(), static_cast<int>(first));
  }

  /// To what stands for `count` pancakes from `first`.
  void apply(const Changes& changes, const std::string& key, std::size_t first, int count, Draft& to) {
    build(changes, key, to);
    if (changes.terminals && changes.terminals->kind)
      to.terminals = *changes.terminals->kind, to.kind_key = key + "terminals.kind";
    if (changes.terminals) to.joint_resistance = changes.terminals->resistance.value_or(to.joint_resistance);
    if (changes.turns) to.turns = *changes.turns, to.turns_key = key + "turns";
    if (changes.inner_radius) to.inner_radius = *changes.inner_radius, to.radius_key = key + "inner_radius";
    if (changes.gap) to.gap = *changes.gap, to.gap_key = key + "gap";
    if (!changes.tape.empty()) to.tape = changes.tape, to.own_width.reset();
    if (changes.width) to.own_width = changes.width, to.width_key = key + "width";
    if (changes.co_winding) to.co_winding = changes.co_winding, to.strip_key = key + "co_winding";
    if (!changes.contact) return;
    change(*changes.contact, to.contact);
    if (changes.contact->conducting) to.measured = -1;
    if (changes.contact->time_constant) measure(*changes.contact->time_constant, key, first, count, to);
  }

  /// False if the number of pancakes is not known.
  bool draft_stacks() {
    Draft first{{{{}, 0, magnet_.contact, magnet_.co_winding}, 0, magnet_.turns, magnet_.inner_radius}, magnet_.gap};
    first.terminals = magnet_.terminals.kind;
    first.joint_resistance = magnet_.terminals.resistance;
    if (magnet_.overband) c_.check_solid(magnet_.overband->material, "magnet.overband.material");
    build(magnet_, "magnet.", first);
    if (magnet_.contact.time_constant) measure(*magnet_.contact.time_constant, "magnet.", 0, magnet_.pancakes, first);
    drafts_.assign(magnet_.pancakes, first);
    first.outer_radius.reset();
    bool counted = c_.valid({"magnet.pancakes"}) && (!magnet_.nested.empty() || c_.valid({"magnet.nested"}));
    for (NestedStack& stack : magnet_.nested) {
      const std::string key = fmt::format("magnet.nested.{}.", first.stack++);
      check_changes(stack, key);
      Draft next = first;
      apply(stack, key, drafts_.size(), stack.pancakes, next);
      drafts_.insert(drafts_.end(), stack.pancakes, next);
      counted = counted && c_.valid({key + "pancakes"});
      if (drafts_.size() <= max_pancakes) continue;
      c_.refuse("magnet.nested", fmt::format("{} pancakes or more", drafts_.size()),
                fmt::format("at most {} in all", max_pancakes));
      return false;
    }
    return counted;
  }

  /// Null if there is no such pancake.
  Draft* find_pancake(int pancake, const std::string& key) {
    return c_.has_pancake(pancake, drafts_.size(), key) ? &drafts_[pancake - 1] : nullptr;
  }

  void grade(Grade& entry, const std::string& key) {
    check_changes(entry, key);
    for (const int pancake : std::set<int>(entry.pancakes.begin(), entry.pancakes.end())) {
      if (Draft* const draft = find_pancake(pancake, key + "pancakes")) apply(entry, key, pancake - 1, 1, *draft);
    }
  }

  /// A key that is refused is no longer valid, so each fault is reported once for all its pancakes.
  void finish(std::size_t p) {
    Draft& draft = drafts_[p];
    const Tape& tape = c_.deck.tape_named(draft.tape);
    if (draft.co_winding && draft.co_winding->thickness == 0) draft.co_winding.reset();
    draft.width = draft.own_width.value_or(tape.width);
    draft.pitch = draft.tapes * tape.thickness() + (draft.co_winding ? draft.co_winding->thickness : 0);
    if (draft.outer_radius) spread(draft, *draft.outer_radius);
    if (draft.overband && draft.overband->thickness == 0) draft.overband.reset();
    change(draft.between_tapes, draft.tape_contact = draft.contact);
    draft.tapes_as_turns = !draft.between_tapes.conducting;
    if (draft.own_width && tape.shunt && c_.valid({draft.width_key}) && draft.width <= tape.shunt->width)
      c_.refuse(draft.width_key, fmt::format("{} m", draft.width),
                fmt::format("more than the shunt's width, {} m", tape.shunt->width));
    if (draft.co_winding && is_insulator(draft.co_winding->material) && draft.contact.conducting &&
        c_.valid({draft.strip_key})) {
      c_.refuse(draft.strip_key,
                fmt::format("an insulator in pancake {}, whose turns have a contact resistance", p + 1),
                "a metal, or contact.resistance: insulated");
    }
    if (p + 1 < drafts_.size() && drafts_[p + 1].stack == draft.stack && draft.gap == 0 && c_.valid({draft.gap_key}))
      c_.refuse(draft.gap_key, "no gap",
                fmt::format("a length above 0 m between pancakes {} and {}, such as 1 mm", p + 1, p + 2));
    check_ends(draft);
  }

  void spread(Draft& draft, double outer_radius) {
    if (!c_.valid({draft.outer_key, draft.radius_key, draft.turns_key, "tape", "tapes"})) return;
    const double least = draft.inner_radius + draft.turns * draft.pitch;
    if (outer_radius < least * (1 - 1e-9)) {
      return c_.refuse(
          draft.outer_key, fmt::format("{} m", outer_radius),
          fmt::format("at least {:.6g} m, which {} turns of {:.6g} m take up", least, draft.turns, draft.pitch));
    }
    const double pitch = std::max((outer_radius - draft.inner_radius) / draft.turns, draft.pitch);
    draft.fill = draft.pitch / pitch;
    draft.pitch = pitch;
  }

  void check_ends(Draft& draft) {
    if (draft.terminals == TerminalKind::tape) {
      draft.ring_thickness = std::min(draft.pitch / draft.tapes, draft.inner_radius / 2);
      if (draft.turns != std::floor(draft.turns) && c_.valid({draft.turns_key}))
        c_.refuse(draft.turns_key, draft.turns,
                  "whole turns with terminals of the kind tape, which joins ends at one angle");
      return;
    }
    for (const char* name : {"thickness", "material", "contact"}) {
      const std::string key = std::string("magnet.terminals.") + name;
      if (c_.valid({key, draft.kind_key}) && !c_.findings.given(key))
        c_.findings.missing(key, fmt::format("is missing, and {} asks for rings.", draft.kind_key));
    }
    const double ring = draft.ring_thickness = magnet_.terminals.thickness;
    if (c_.valid({"magnet.terminals.thickness", draft.radius_key}) && ring >= draft.inner_radius) {
      c_.refuse("magnet.terminals.thickness", fmt::format("{} m", ring),
                fmt::format("less than {}, {} m, for the inner ring to fit", draft.radius_key, draft.inner_radius));
    }
  }

  void place_stacks() {
    std::vector<double> heights(magnet_.nested.size() + 1), next = heights;
    for (Draft& draft : drafts_) {
      draft.bottom = next[draft.stack];
      heights[draft.stack] = draft.bottom + draft.width;
      next[draft.stack] = heights[draft.stack] + draft.gap;
    }
    for (Draft& draft : drafts_)
      draft.bottom += (draft.stack > 0 ? magnet_.nested[draft.stack - 1].offset : 0) - heights[draft.stack] / 2;
  }

  /// Each stack's leads run the whole height of the air, so no offset lets stacks overlap in radius.
  void check_clearance() {
    std::vector<std::array<double, 2>> radii(magnet_.nested.size() + 1, {HUGE_VAL, 0});
    for (const Draft& draft : drafts_) {
      auto& [low, high] = radii[draft.stack];
      low = std::min(low, draft.inner_radius - draft.ring_thickness);
      high = std::max(high, draft.reach());
    }
    constexpr double clearance = 1e-6;
    for (std::size_t stack = 1; stack < radii.size(); ++stack) {
      const auto overlaps = [&](const auto& other) {
        return radii[stack][0] < other[1] + clearance && other[0] < radii[stack][1] + clearance;
      };
      const auto end = radii.begin() + static_cast<long>(stack), other = std::find_if(radii.begin(), end, overlaps);
      if (other == end) continue;
      c_.refuse(fmt::format("magnet.nested.{}.inner_radius", stack - 1),
                fmt::format("a stack that takes up radii from {:.6g} to {:.6g} m with its rings", radii[stack][0],
                            radii[stack][1]),
                fmt::format("it to clear the one from {:.6g} to {:.6g} m", (*other)[0], (*other)[1]));
    }
  }

  void check_together() {
    if (!c_.valid({"magnet"})) return;
    for (const MeasuredGroup& group : c_.deck.measured) {
      const auto is_insulated = [&](int p) {
        return !drafts_[p].contact.conducting || (drafts_[p].tapes > 1 && !drafts_[p].tape_contact.conducting);
      };
      if (std::any_of(group.pancakes.begin(), group.pancakes.end(), is_insulated) && c_.valid({group.key}))
        c_.findings.error(group.key, "insulation leaves these pancakes no L/Rc. Give resistance in its place.");
    }
    int strands = 1;
    for (const Draft& draft : drafts_) {
      strands = std::lcm(strands, draft.tapes);
      if (strands <= most_strands) continue;
      return c_.refuse(draft.tapes_key, draft.tapes,
                       fmt::format("a count that has a common multiple of at most {} with the others", most_strands));
    }
    for (const Draft& draft : drafts_) {
      if (strands > 1 && draft.turns != std::floor(draft.turns) && c_.valid({draft.turns_key}))
        c_.refuse(draft.turns_key, draft.turns, "whole turns, in a magnet that has several tapes in hand");
    }
  }

  void check_model() {
    const Model& model = c_.deck.model;
    if (!c_.valid({"model.method", "magnet.turns", "magnet.graded", "magnet.nested"}) ||
        model.method == Method::reference)
      return;
    const Draft& longest = *std::max_element(drafts_.begin(), drafts_.end(),
                                             [](const Draft& a, const Draft& b) { return a.turns < b.turns; });
    if (model.effective_turns && c_.valid({"model.effective_turns"})) {
      const int most = static_cast<int>(std::ceil(longest.turns)),
                least = model.method == Method::extra ? std::min(3, most) : 1;
      if (*model.effective_turns < least || *model.effective_turns > most)
        c_.refuse("model.effective_turns", *model.effective_turns,
                  fmt::format("from {} to {}, {}", least, longest.turns_key, most));
    }
    for (std::size_t i = 0; i < model.resolve.size(); ++i) {
      const auto& listed = model.resolve[i].turns;
      const std::string key = fmt::format("model.resolve.{}.", i);
      const Draft* const on = find_pancake(model.resolve[i].pancake, key + "pancake");
      const auto last = std::max_element(listed.begin(), listed.end());
      if (on != nullptr && last != listed.end() && *last >= on->turns)
        c_.refuse(key + "turns", *last, fmt::format("turns from 0 to {}", std::ceil(on->turns) - 1));
    }
  }

  Checker& c_;
  Magnet& magnet_;
  std::vector<Draft> drafts_;
};

}  // namespace

void check_magnet(Checker& checker) { MagnetChecker(checker).check(); }

}  // namespace volute::deck
