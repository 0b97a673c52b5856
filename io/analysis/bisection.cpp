#include "io/analysis/bisection.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/results/summary.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"

namespace volute::analysis {
namespace {

/// With the fewest digits that keep it near the middle, so that values and folders' names stay readable.
double middle_of(double a, double b) {
  const double middle = a * b > 0 ? std::copysign(std::sqrt(a * b), a) : (a + b) / 2;
  for (int digits = 1;; ++digits) {
    const double rounded = text::parse_quantity(fmt::format("{:.{}g}", middle, digits), "");
    if (std::abs(rounded - middle) <= 0.05 * std::min(std::abs(middle - a), std::abs(middle - b)) || digits == 15)
      return rounded;
  }
}

}  // namespace

std::string Bracket::written(double value) const { return fmt::format("{}{}{}", value, unit.empty() ? "" : " ", unit); }

Bracket parse_bracket(const std::string& argument, const std::string& within) {
  const std::string utf8 = text::as_utf8(argument);
  const std::size_t equals = utf8.find('='), comma = utf8.find(',', equals);
  const auto fault = [&](const std::string& cause) {
    return InputError(
        fmt::format("--bisect {}: {}expected KEY=A,B with two different numbers, such as 'heaters.0.power=1 W,50 W'.",
                    text::excerpt(utf8), cause.empty() ? "" : cause + "; "));
  };
  if (equals == 0 || comma == std::string::npos) throw fault("");
  const std::string first = utf8.substr(equals + 1, comma - equals - 1), last = utf8.substr(comma + 1);
  Bracket bracket{std::string(text::trim(utf8.substr(0, equals))), std::string(text::unit_after_number(first))};
  try {
    if (bracket.unit.empty() != text::unit_after_number(last).empty())
      throw text::BadValue("give both a unit, or neither");
    bracket.first = text::parse_quantity(first, bracket.unit);
    bracket.last = text::parse_quantity(last, bracket.unit);
  } catch (const text::BadValue& bad) {
    throw fault(bad.what());
  }
  if (bracket.first == bracket.last) throw fault("");
  try {
    bracket.within = text::parse_quantity(within, "");
  } catch (const text::BadValue&) {
    bracket.within = 0;
  }
  if (!(bracket.within >= 1e-6 && bracket.within < 1))
    throw InputError(fmt::format("--within {}: expected a part from 1e-6 to below 1, such as 0.02 or 2%.",
                                 text::excerpt(text::as_utf8(within))));
  return bracket;
}

bool ran_away(const Attempt& attempt) {
  bool quenched = false;
  for (const Event& event : read_summary(attempt.folder / "summary.json").events)
    quenched = event.kind == "quench_began" || (quenched && event.kind != "quench_ended");
  return quenched || attempt.status == "stopped";
}

Search bisect(const Bracket& bracket, const std::string& varied, const std::function<Sample(double)>& run) {
  Search search{varied};
  const auto try_value = [&](double value) {
    const Sample& trial = search.trials.emplace_back(run(value));
    if (trial.attempt.good())
      (trial.ran_away ? search.runaway : search.safe) = trial;
    else
      search.trouble = fmt::format("the run at {} has no result: {}", trial.attempt.value, trial.attempt.reason);
    return trial.attempt.good();
  };
  if (!try_value(bracket.first) || !try_value(bracket.last)) return search;
  if (!search.safe || !search.runaway) {
    search.trouble =
        fmt::format("both ends {}, so no limit was found between them", search.safe ? "are safe" : "run away");
    return search;
  }
  // A limit at 0 could never be found within a part of itself.
  const double least = bracket.first * bracket.last > 0 ? 0 : 1e-6 * std::abs(bracket.last - bracket.first);
  for (;;) {
    const double safe = search.safe->value, runaway = search.runaway->value;
    if (std::abs(safe - runaway) <= std::max(bracket.within * std::max(std::abs(safe), std::abs(runaway)), least))
      return search;
    if (!try_value(middle_of(safe, runaway))) return search;
  }
}

}  // namespace volute::analysis
