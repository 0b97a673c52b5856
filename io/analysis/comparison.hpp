#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "io/analysis/agreement.hpp"
#include "io/analysis/stored_run.hpp"

namespace volute::analysis {

struct CrossingError {
  double temperature{};                   ///< [K]
  double reference_current{}, current{};  ///< [A]
  std::optional<double> error;
};

/// A run against a reference, over the time that both cover. Errors are fractions without a sign, absent where
/// undefined.
struct Comparison {
  std::filesystem::path reference, run;
  double end{};  ///< Of the common span [s]
  bool same_span{};
  Agreement temperature_rise, loss, field, voltage;
  std::optional<double> energy_error, peak_rise_error;
  std::vector<CrossingError> crossings;
  std::vector<std::string> notes;
};

struct ComparedCurve {
  const char *key, *label;
  Agreement Comparison::*member;
};

inline constexpr std::array<ComparedCurve, 4> compared_curves{
    {{"temperature_rise", "temperature rise", &Comparison::temperature_rise},
     {"loss", "loss", &Comparison::loss},
     {"field", "central field", &Comparison::field},
     {"voltage", "voltage", &Comparison::voltage}}};

Comparison compare(const StoredRun& reference, const StoredRun& run);

}  // namespace volute::analysis
