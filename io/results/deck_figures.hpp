#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace volute {

/// What `volute check --json` prints, in SI units. What does not apply to a deck is left out here, and null there.
struct DeckFigures {
  std::optional<double> inductance, radial_resistance, time_constant, ring_delay;
  std::optional<double> central_field, peak_field, critical_current, current_margin;
  std::optional<double> peak_strain, peak_hoop_stress;
  std::int64_t unknowns{};
  double memory{};  ///< [MB]
  bool fits{};
};

std::string json_text(const DeckFigures& figures, const std::vector<std::string>& warnings);

}  // namespace volute
