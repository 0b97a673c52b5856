#include "io/analysis/fit.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/analysis/stored_run.hpp"
#include "io/analysis/time_curve.hpp"
#include "io/files/errors.hpp"
#include "io/results/number_table.hpp"

namespace volute::analysis {
namespace {

double span_of(const deck::Curve& rows) {
  const auto [low, high] =
      std::minmax_element(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return a[1] < b[1]; });
  return rows.empty() ? 0 : (*high)[1] - (*low)[1];
}

/// From second differences, less the largest, which may be the signal's own corners.
double scatter_of(const deck::Curve& rows) {
  Numbers squares;
  for (std::size_t k = 2; k < rows.size(); ++k)
    squares.push_back(std::pow(rows[k][1] - 2 * rows[k - 1][1] + rows[k - 2][1], 2) / 6);
  std::sort(squares.begin(), squares.end());
  squares.resize(squares.size() * 19 / 20);
  constexpr double kept_variance = 0.76;  // Of a normal distribution, without its largest twentieth
  double sum = 0;
  for (const double square : squares) sum += square / static_cast<double>(squares.size());
  return std::sqrt(sum / kept_variance);
}

/// Calls visit(channel, its noise, its model less measurement).
template <class Visit>
void for_channels(const Fit& fit, const Visit& visit) {
  auto residual = fit.minimum.residuals.begin();
  for (std::size_t c = 0; c < fit.target.channels.size(); ++c) {
    Numbers misses(fit.target.channels[c].rows.size());
    for (double& miss : misses) miss = *residual++ * fit.target.noises[c];
    visit(fit.target.channels[c], fit.target.noises[c], misses);
  }
}

double root_mean_square(const Numbers& values) {
  double sum = 0;
  for (const double value : values) sum += value * value / static_cast<double>(values.size());
  return std::sqrt(sum);
}

double error_of(const FittedKey& key) { return std::hypot(key.noise_error, key.mesh_error); }

std::string amount(double value, const std::string& unit, int digits) {
  return fmt::format("{:.{}g}{}{}", value, digits, unit.empty() ? "" : " ", unit);
}

std::string percent(double part) { return fmt::format("{:.2g} %", 100 * part); }

/// A long log shows evenly spread rows.
std::vector<Plot> plots_of(const deck::Channel& channel, const Numbers& misses) {
  constexpr std::size_t most_points = 3000;
  Line measured{"measured", {}, {}, 0, true}, model{"model", {}, {}, 1}, miss{"", {}, {}, 0, true};
  for (std::size_t k = 0; k < misses.size(); k += 1 + misses.size() / most_points) {
    const auto [time, value] = channel.rows[k];
    measured.x.push_back(time);
    measured.y.push_back(value);
    model.y.push_back(value + misses[k]);
    miss.y.push_back(-misses[k]);
  }
  model.x = miss.x = measured.x;
  return {{channel.column, channel.unit, "time", "s", {measured, model}},
          {"Measured less model", channel.unit, "time", "s", {miss}}};
}

}  // namespace

FitTarget::FitTarget(std::vector<deck::Channel> given, double end, int keys, std::vector<std::string>& warnings) {
  constexpr double resolution = 1e-3;  // Of the span
  for (deck::Channel& channel : given) {
    deck::Curve& rows = channel.rows;
    const double first = rows.front()[0], last = rows.back()[0];
    const auto is_outside = [&](const auto& row) { return row[0] < 0 || row[0] > end * (1 + 1e-9); };
    const std::size_t all = rows.size();
    rows.erase(std::remove_if(rows.begin(), rows.end(), is_outside), rows.end());
    const std::string spans = fmt::format("{}: the log is from {:.9g} to {:.9g} s, and the run from 0 to {:.9g} s",
                                          channel.column, first, last, end);
    if (static_cast<int>(rows.size()) < keys + 2)
      throw InputError(fmt::format(
          "{}, which leaves {} rows: too few. See time.end, and time_zero or time_unit beside the file's name.", spans,
          rows.size()));
    if (rows.size() < all)
      warnings.push_back(fmt::format("{}, so {} rows are left out. time_zero beside the file's name would shift it.",
                                     spans, all - rows.size()));
    if (span_of(rows) == 0) {
      warnings.push_back(fmt::format("{} never changes in the log, and is left out.", channel.column));
      continue;
    }
    noises.push_back(std::max(scatter_of(rows), resolution * span_of(rows)));
    channels.push_back(std::move(channel));
  }
  if (channels.empty()) throw InputError("--measured: nothing changes in the log, so there is nothing to fit.");
}

Numbers FitTarget::residuals(const std::filesystem::path& run) const {
  const StoredRun stored = read_run(run);
  Numbers result;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const deck::Channel& channel = channels[c];
    if (stored.end() < channel.rows.back()[0] * (1 - 2e-9)) {
      throw InputError(
          fmt::format("the run stopped at t = {:.6g} s, before the log ends: {}", stored.end(), stored.summary.reason));
    }
    NumberTable table(run / "series.csv");
    const std::size_t time = table.column("time_s"), column = table.column(channel.column);
    Numbers times, values;
    for (Numbers row; table.next(row);) {
      if (times.empty() || row[time] > times.back()) times.push_back(row[time]), values.push_back(row[column]);
    }
    const TimeCurve model(times, values, stored.corners(), channel.unit != "T" && channel.unit != "K");
    for (const auto& [at, measured] : channel.rows) result.push_back((model(at) - measured) / noises[c]);
  }
  return result;
}

double FitTarget::signal() const {
  double sum = 0;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    double mean = 0;
    for (const auto& row : channels[c].rows) mean += row[1] / static_cast<double>(channels[c].rows.size());
    for (const auto& row : channels[c].rows) sum += std::pow((row[1] - mean) / noises[c], 2);
  }
  return std::sqrt(sum);
}

void Fit::judge() {
  const auto is_open = [&](std::size_t k) { return std::isinf(keys[k].noise_error); };
  for (std::size_t j = 0; j < keys.size(); ++j) {
    bool has_twin = false;
    for (std::size_t k = 0; k < keys.size(); ++k) {
      const double correlation = minimum.correlations[j][k];
      const bool are_twins = k != j && std::abs(correlation) > (is_open(j) && is_open(k) ? 0.8 : 0.99);
      has_twin = has_twin || are_twins;
      if (!are_twins || k < j) continue;
      warnings.push_back(
          fmt::format("the log {} tell {} and {} apart: their correlation is {:.4f}. Fix one of them, or measure more.",
                      is_open(j) || is_open(k) ? "cannot" : "can hardly", keys[j].key, keys[k].key, correlation));
    }
    if (is_open(j) && !has_twin)
      warnings.push_back(fmt::format(
          "the log cannot tell {}: it depends too little on that. Its value here means nothing.", keys[j].key));
  }
  for_channels(*this, [&](const deck::Channel& channel, double noise, const Numbers& misses) {
    const double miss = root_mean_square(misses);
    if (miss < 2 * noise || miss < 0.005 * span_of(channel.rows)) return;
    warnings.push_back(fmt::format(
        "the model misses {} by {}, where the log scatters by only {}. Something else in the deck is not as in "
        "the magnet, and the values may be further off than their errors say.",
        channel.column, amount(miss, channel.unit, 2), amount(noise, channel.unit, 2)));
  });
  if (!minimum.converged) warnings.emplace_back("the fit has not converged. Start it again from its deck.yaml.");
}

std::string as_json(const Fit& fit) {
  nlohmann::ordered_json json;
  for (std::size_t j = 0; j < fit.keys.size(); ++j) {
    const FittedKey& key = fit.keys[j];
    json["values"][key.key] = key.value;
    json["errors"][key.key] = std::abs(key.value) * error_of(key);
    json["mesh_errors"][key.key] = std::abs(key.value) * key.mesh_error;
    json["units"][key.key] = key.unit;
    for (std::size_t k = 0; k < fit.keys.size(); ++k)
      json["correlations"][key.key][fit.keys[k].key] = fit.minimum.correlations[j][k];
  }
  Numbers parts;
  for_channels(fit, [&](const deck::Channel& channel, double noise, const Numbers& misses) {
    json["columns"][channel.column] = {
        {"rows", misses.size()}, {"residual", root_mean_square(misses)}, {"noise", noise}};
    parts.push_back(root_mean_square(misses) / span_of(channel.rows));
  });
  json["residual"] = root_mean_square(parts);
  json["converged"] = fit.minimum.converged;
  json["runs"] = fit.runs;
  json["warnings"] = fit.warnings;
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

Sheet sheet_of(const Fit& fit) {
  Table values{{"key", "start", "fitted", "standard error", "from the log", "from the mesh"}};
  for (const FittedKey& key : fit.keys) {
    std::vector<std::string>& row = values.emplace_back();
    row = {key.key, amount(key.start, key.unit, 5), amount(key.value, key.unit, 5)};
    if (std::isfinite(error_of(key)))
      row.insert(row.end(), {amount(std::abs(key.value) * error_of(key), key.unit, 2), percent(key.noise_error),
                             percent(key.mesh_error)});
    row.resize(values[0].size(), "unknown");
  }
  Section curves{"Model and measurement", "", {{{"column", "rows", "residual", "the log's scatter"}}}};
  for_channels(fit, [&](const deck::Channel& channel, double noise, const Numbers& misses) {
    curves.tables[0].push_back({channel.column, std::to_string(misses.size()),
                                amount(root_mean_square(misses), channel.unit, 2), amount(noise, channel.unit, 2)});
    for (Plot& plot : plots_of(channel, misses)) curves.plots.push_back(std::move(plot));
  });
  const std::string hint = fmt::format("From {} runs. The errors take the deck's other keys to be right.", fit.runs);
  return {fit.title, fit.warnings, {{"Fitted values", hint, {values}}, curves}};
}

}  // namespace volute::analysis
