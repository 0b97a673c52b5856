// Works out each pancake of a magnet that the deck describes, and checks that they make a magnet.

#include <cmath>
#include <set>

#include "io/deck/checker.hpp"

namespace volute::deck {
namespace {

constexpr int max_pancakes = 2000;

/// A pancake while the keys are applied to it, with the key that last set each value.
struct Draft : Pancake {
  double gap{};
  std::optional<double> own_width;
  std::string radius_key = "magnet.inner_radius", gap_key = "magnet.gap", width_key, strip_key = "magnet.co_winding";
};

class MagnetChecker {
 public:
  explicit MagnetChecker(Checker& checker) : c_(checker), magnet_(checker.deck.magnet) {}

  void check() {
    c_.check_normal_conductor(magnet_.terminals.material, "magnet.terminals.material");
    check_strip(magnet_.co_winding, "magnet.co_winding");
    if (!draft_stacks()) return;
    for (std::size_t i = 0; i < magnet_.graded.size(); ++i)
      grade(magnet_.graded[i], fmt::format("magnet.graded.{}.", i));
    for (std::size_t p = 0; p < drafts_.size(); ++p) finish(p);
    place_stacks();
    if (c_.valid({"magnet", "tape", "tapes"})) check_clearance();
    check_model();
    c_.deck.pancakes.assign(drafts_.begin(), drafts_.end());
  }

 private:
  void check_strip(std::optional<CoWinding>& strip, const std::string& key) {
    if (strip && c_.find_material(strip->material, key + ".material") && strip->material.name == "rebco")
      c_.refuse(key + ".material", "\"rebco\"",
                "a normal conductor or an insulator, such as stainless_steel or kapton");
  }

  /// Drops a tape that is not known.
  void check_changes(Changes& changes, const std::string& key) {
    check_strip(changes.co_winding, key + "co_winding");
    if (!c_.find_tape(changes.tape, key + "tape")) changes.tape.clear();
  }

  static void apply(const Changes& changes, const std::string& key, Draft& to) {
    if (changes.turns) to.turns = *changes.turns, to.turns_key = key + "turns";
    if (changes.inner_radius) to.inner_radius = *changes.inner_radius, to.radius_key = key + "inner_radius";
    if (changes.gap) to.gap = *changes.gap, to.gap_key = key + "gap";
    if (!changes.tape.empty()) to.tape = changes.tape, to.own_width.reset();
    if (changes.width) to.own_width = changes.width, to.width_key = key + "width";
    if (changes.co_winding) to.co_winding = changes.co_winding, to.strip_key = key + "co_winding";
    if (!changes.contact) return;
    if (changes.contact->conducting)
      to.contact = {*changes.contact->conducting, changes.contact->resistance, to.contact.conductance,
                    to.contact.temperature_factor};
    to.contact.conductance = changes.contact->conductance.value_or(to.contact.conductance);
  }

  /// False if the number of pancakes is not known.
  bool draft_stacks() {
    Draft first{{{{}, 0, magnet_.contact, magnet_.co_winding}, 0, magnet_.turns, magnet_.inner_radius}, magnet_.gap};
    drafts_.assign(magnet_.pancakes, first);
    bool counted = c_.valid({"magnet.pancakes"}) && (!magnet_.nested.empty() || c_.valid({"magnet.nested"}));
    for (NestedStack& stack : magnet_.nested) {
      const std::string key = fmt::format("magnet.nested.{}.", first.stack++);
      check_changes(stack, key);
      Draft next = first;
      apply(stack, key, next);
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
      if (Draft* const draft = find_pancake(pancake, key + "pancakes")) apply(entry, key, *draft);
    }
  }

  /// A key that is refused is no longer valid, so each fault is reported once for all its pancakes.
  void finish(std::size_t p) {
    Draft& draft = drafts_[p];
    const Tape& tape = c_.deck.tape_named(draft.tape);
    if (draft.co_winding && draft.co_winding->thickness == 0) draft.co_winding.reset();
    draft.width = draft.own_width.value_or(tape.width);
    draft.pitch = tape.thickness() + (draft.co_winding ? draft.co_winding->thickness : 0);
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
    const double ring = magnet_.terminals.thickness;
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
      low = std::min(low, draft.inner_radius - magnet_.terminals.thickness);
      high =
          std::max(high, draft.inner_radius + (std::ceil(draft.turns) + 1) * draft.pitch + magnet_.terminals.thickness);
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
