#include "io/analysis/convergence.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "io/analysis/agreement.hpp"
#include "io/text/strings.hpp"

namespace volute::analysis {
namespace {

constexpr double lowest_order = 0.05;  // Below this, the changes add up without practical bound
constexpr double highest_order = 8;    // Above this, the last change is small by chance
constexpr double round_off = 1e-9;

/// The logarithms of two successive ratios of refinement.
using Refinement = std::array<double, 2>;

/// Absent unless the settings are positive numbers, with the same unit, that move one way.
std::optional<Refinement> refinement_of(const std::array<std::string, 3>& settings) {
  std::array<double, 3> numbers{};
  std::array<std::string_view, 3> units;
  for (std::size_t k = 0; k < 3; ++k) {
    const std::string_view setting = settings[k];
    const auto [rest, error] = std::from_chars(setting.data(), setting.data() + setting.size(), numbers[k]);
    units[k] = text::trim(setting.substr(rest - setting.data()));
    if (error != std::errc() || !std::isfinite(numbers[k]) || numbers[k] <= 0 || units[k] != units[0])
      return std::nullopt;
  }
  const double first = std::log(numbers[1] / numbers[0]), second = std::log(numbers[2] / numbers[1]);
  if (first * second <= 0) return std::nullopt;
  return Refinement{std::abs(first), std::abs(second)};
}

/// The first change over the second, for an error of this order. It rises with the order.
double ratio_of_changes(const Refinement& refinement, double order) {
  return std::expm1(order * refinement[0]) / -std::expm1(-order * refinement[1]);
}

double observed_order(const Refinement& refinement, double ratio) {
  double low = lowest_order, high = highest_order;
  while (high - low > 1e-12) {
    const double middle = (low + high) / 2;
    (ratio_of_changes(refinement, middle) < ratio ? low : high) = middle;
  }
  return low;
}

}  // namespace

ErrorEstimate estimate_error(const std::vector<Trial>& trials) {
  const std::size_t count = trials.size();
  if (count < 2) return {"none", {}, {}, {}, {}, "fewer than two runs give it"};
  const double last = trials[count - 1].result, change = last - trials[count - 2].result;
  const auto last_change = [&](std::optional<bool> converges, const std::string& cause) {
    return ErrorEstimate{"last_change", relative(change, last), {}, {}, converges, "the last change: " + cause};
  };
  const auto diverging = [&](const std::string& cause) {
    return last_change(false, "the results do not converge (" + cause + "), so the error may be far larger");
  };
  if (count == 2) return last_change({}, "an order needs three runs");

  const auto refinement =
      refinement_of({trials[count - 3].setting, trials[count - 2].setting, trials[count - 1].setting});
  if (!refinement) return last_change({}, "an order needs three positive numbers, in one unit, that rise or fall");
  if (std::abs(change) <= round_off * std::abs(last)) return last_change(true, "the last two runs agree");

  const double ratio = (trials[count - 2].result - trials[count - 3].result) / change;
  if (ratio < -1) return last_change({}, "the results oscillate, with a shrinking swing");
  if (ratio < 0) return diverging("they oscillate, and the swing does not shrink");
  if (ratio <= ratio_of_changes(*refinement, lowest_order)) return diverging("the changes do not shrink enough");
  if (ratio >= ratio_of_changes(*refinement, highest_order))
    return last_change(true, "the changes shrink too abruptly to show an order");

  const double order = observed_order(*refinement, ratio), left = change / std::expm1(order * (*refinement)[1]);
  return {"richardson",
          relative(left, last),
          order,
          last + left,
          true,
          fmt::format("Richardson extrapolation to {:.6g}, at the observed order {:.2f}", last + left, order)};
}

std::optional<Extrapolation> extrapolate(const std::vector<Trial>& trials) {
  const std::size_t count = trials.size();
  if (count < 3) return std::nullopt;
  const auto refinement =
      refinement_of({trials[count - 3].setting, trials[count - 2].setting, trials[count - 1].setting});
  if (!refinement) return std::nullopt;
  const double last = trials[count - 1].result, change = last - trials[count - 2].result,
               earlier = trials[count - 2].result - trials[count - 3].result;
  if (change * earlier <= 0) return Extrapolation{last, std::max(std::abs(change), std::abs(earlier))};
  const double order = std::clamp(observed_order(*refinement, earlier / change), 1.0, 2.0);
  const double left = change / std::expm1(order * (*refinement)[1]);
  // A last change may be small by chance, so the one before has its say too.
  const double by_earlier = earlier / ratio_of_changes(*refinement, 2) / std::expm1(2 * (*refinement)[1]);
  return Extrapolation{last + left, std::max(std::abs(left), std::abs(by_earlier))};
}

}  // namespace volute::analysis
