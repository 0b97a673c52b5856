#include "src/observers/strains.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace volute {

Strains::Strains(const deck::Deck& deck) {
  for (const deck::Pancake& pancake : deck.pancakes) limits_.push_back(deck.tape_named(pancake.tape).strain_limit);
}

int Strains::newly_overstrained(const State& state, const Record& record) const {
  int worst = 0;
  double most = 1;
  for (int p = 0; p < static_cast<int>(limits_.size()); ++p) {
    if (const double part = state.deformation->pancakes[p].peak_strain / limits_[p]; part > most)
      worst = p + 1, most = part;
  }
  return worst > 0 && !has_event(record.summary, "strain_limit_passed") ? worst : 0;
}

bool Strains::sees_event(const State& trial, const Record& record) const {
  return newly_overstrained(trial, record) > 0;
}

void Strains::observe(const State& /*before*/, const State& after, Record& record) {
  Summary& summary = record.summary;
  const auto raise = [&](const char* key, double value) {
    summary.mechanics[key] = std::max(summary.mechanics[key], value);
  };
  raise("largest_mean_load_Pa", after.deformation->largest_load);
  for (int p = 0; p < static_cast<int>(limits_.size()); ++p) {
    const PancakeDeformation& pancake = after.deformation->pancakes[p];
    raise("largest_parted_fraction", pancake.parted);
    raise("largest_axial_pressure_Pa", pancake.axial_pressure);
    if (summary.peak_strain.pancake > 0 && pancake.peak_strain <= summary.peak_strain.value) continue;
    summary.peak_strain = {pancake.peak_strain, after.time, p + 1, pancake.peak_turn};
    summary.mechanics["strain_limit"] = limits_[p];
  }
  if (const int p = newly_overstrained(after, record); p > 0) {
    record.add_event(after, "strain_limit_passed",
                     fmt::format("the tape passed its strain limit of {:.4g} % in pancake {} at turn {:.0f}",
                                 100 * limits_[p - 1], p, after.deformation->pancakes[p - 1].peak_turn),
                     p);
  }
}

}  // namespace volute
