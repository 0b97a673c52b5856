#pragma once

#include <optional>
#include <string>
#include <vector>

namespace volute::analysis {

/// One run of a study: the varied key's value, and what came of it.
struct Trial {
  std::string setting;
  double result{};
};

/// What further refinement would still change.
struct ErrorEstimate {
  std::string method = "none";    ///< richardson, last_change or none
  std::optional<double> error;    ///< As a fraction of the last result
  std::optional<double> order;    ///< With richardson
  std::optional<double> limit;    ///< With richardson
  std::optional<bool> converges;  ///< Absent where the trials cannot tell
  std::string explanation;
};

/// From the last three trials, whose settings may rise or fall towards the limit, in uneven ratios.
ErrorEstimate estimate_error(const std::vector<Trial>& trials);

/// A result on an endlessly fine mesh, and how far that may be out either way.
struct Extrapolation {
  double value{}, uncertainty{};
};

/// From three trials or more, whose settings are their fineness. Unlike estimate_error it always gives a value, and
/// trusts no order above that of the elements.
std::optional<Extrapolation> extrapolate(const std::vector<Trial>& trials);

}  // namespace volute::analysis
