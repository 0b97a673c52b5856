#include "io/analysis/comparison.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace volute::analysis {
namespace {

struct Curves {
  TimeCurve rise, loss, field, voltage;
};

Curves curves_of(const StoredRun& run) {
  std::vector<double> times, rise, field, voltage;
  for (const SeriesRow& row : run.rows) {
    times.push_back(row.time);
    rise.push_back(row.max_temperature - run.rows.front().max_temperature);
    field.push_back(row.central_field);
    voltage.push_back(row.voltage);
  }
  // The voltage jumps with the current's slope, and the loss when a defect starts.
  const std::vector<double> corners = run.corners();
  return {{times, rise, corners, false},
          {times, run.losses(), corners, true},
          {times, field, corners, false},
          {times, voltage, corners, true}};
}

double itself(double value) { return value; }

std::optional<double> error_of(double reference, double value) { return relative(value - reference, reference); }

std::vector<CrossingError> crossing_errors(const Summary& reference, const Summary& run) {
  std::vector<CrossingError> errors;
  for (const Crossing& a : reference.crossings) {
    for (const Crossing& b : run.crossings) {
      if (a.temperature == b.temperature)
        errors.push_back({a.temperature, a.current, b.current, error_of(a.current, b.current)});
    }
  }
  return errors;
}

}  // namespace

Comparison compare(const StoredRun& reference, const StoredRun& run) {
  Comparison result{reference.folder, run.folder, std::min(reference.end(), run.end()), reference.end() == run.end()};
  const double end = result.end;
  const Curves a = curves_of(reference), b = curves_of(run);
  if (reference.peak_rise() && run.peak_rise()) {
    result.temperature_rise = agreement(a.rise, b.rise, end);
    result.peak_rise_error = error_of(a.rise.maximum(end, itself), b.rise.maximum(end, itself));
  }
  result.loss = agreement(a.loss, b.loss, end);
  result.field = agreement(a.field, b.field, end);
  result.voltage = agreement(a.voltage, b.voltage, end);
  const std::optional<double> reference_energy = reference.energy(), energy = run.energy();
  result.energy_error = result.same_span && reference_energy && energy
                            ? error_of(*reference_energy, *energy)
                            : error_of(a.loss.integral(end, itself), b.loss.integral(end, itself));
  result.crossings = crossing_errors(reference.summary, run.summary);

  if (!result.same_span) {
    result.notes.push_back(
        fmt::format("the reference ends at {:.9g} s and the run at {:.9g} s, so only their common span is compared",
                    reference.end(), run.end()));
  }
  for (const StoredRun* each : {&reference, &run}) {
    const char* name = each == &reference ? "reference" : "run";
    if (each->summary.status == "failed")
      result.notes.push_back(fmt::format("the {} failed: {}", name, each->summary.reason));
    if (!each->peak_rise()) result.notes.push_back(fmt::format("the {} is magnetic only, and has no rise", name));
  }
  return result;
}

}  // namespace volute::analysis
