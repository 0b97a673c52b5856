#include "src/solver/time_stepper.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "src/together.hpp"

namespace volute {
namespace {

constexpr double most_growth = 1.8;  // Of one step over the last, within the formula's stability
constexpr double safety = 0.85;

std::vector<double> merged(std::vector<double> times, const std::vector<double>& more, double end) {
  times.insert(times.end(), more.begin(), more.end());
  times.erase(std::remove_if(times.begin(), times.end(), [&](double t) { return t <= 0 || t >= end; }), times.end());
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

double next_after(const std::vector<double>& times, double time, double end) {
  const auto next = std::upper_bound(times.begin(), times.end(), time);
  return next == times.end() ? end : *next;
}

/// Between a value and its peak so far, so that a decay keeps some relative accuracy without being followed for ever.
double fading_scale(double value, double peak) {
  peak = std::max(peak, value);
  return std::sqrt(peak * std::max(value, 1e-4 * peak));
}

}  // namespace

std::vector<double> Schedule::corners() const { return merged(source.corners(), defect_starts, end); }

TimeStepper::TimeStepper(StepSolver& solver, Schedule schedule, std::function<void(double)> start_defects)
    : solver_(solver),
      schedule_(std::move(schedule)),
      start_defects_(std::move(start_defects)),
      corners_(schedule_.corners()),
      landings_(merged(corners_, schedule_.landings, schedule_.end)),
      history_{solver.initial_state()},
      step_(schedule_.end),
      full_current_(schedule_.source.peak(schedule_.end)) {}

Scales TimeStepper::scales_for(const State& state, double current) const {
  // Early errors are judged against what the magnet will do at a tenth of its full current.
  const double reached = std::max(peak_current_, std::abs(current));
  const double growth = reached > 0 ? std::clamp(std::pow(0.1 * full_current_ / reached, 2), 1.0, 1e8) : 1;
  return {growth * std::pow(fading_scale(std::sqrt(state.magnetic_energy), std::sqrt(peaks_.energy)), 2),
          growth * fading_scale(telling_loss(state.losses), peaks_.power),
          std::max(growth * fading_scale(state.peak_rise, peaks_.rise), schedule_.least_rise), growth};
}

/// The end of the first of `count` equal steps. Those that are left before a landing are evened out.
double TimeStepper::next_time(double step, int count) const {
  const State& now = state();
  step = std::min(step, schedule_.max_step);
  if (history_.size() > 1 && now.peak_rise > history_[1].peak_rise) {
    const double slope = (now.peak_rise - history_[1].peak_rise) / (now.time - history_[1].time);
    for (const double rise : schedule_.watched_rises) {
      if (rise > peaks_.rise) step = std::min(step, (rise * (1 + 5 * schedule_.tolerance) - now.peak_rise) / slope);
    }
  }
  const double landing = next_after(landings_, now.time, schedule_.end), left = landing - now.time;
  const double steps = std::max<double>(std::ceil(left / step - 1e-6), count);
  return steps == 1 ? landing : now.time + (steps <= 4 ? left / steps : step);
}

/// Adds the new state to the history, and gives its error over the tolerance; infinity if it does not converge.
double TimeStepper::attempt(double time, History& history, bool judge_loss) {
  std::vector<double> times;
  for (const State& state : history) times.push_back(state.time);
  const Multistep weights(time, times);
  const double current = schedule_.source(time);
  StepSolver::Result result = solver_.solve(time, current, weights, history, scales_for(history.front(), current));
  if (!result.converged) return HUGE_VAL;
  const Scales scales = scales_for(result.state, current), &surprise = result.surprise;
  const double field = scales.energy > 0 ? std::sqrt(surprise.energy / scales.energy) : 0;
  const double loss = scales.power > 0 && judge_loss ? surprise.power / scales.power : 0;
  if (getenv("VERB") && world::is_root())
    fmt::print("t {:.6g} h {:.3g} field {:.2f} loss {:.2f} rise {:.2f}  T {:.5g}\n", time, time - times[0],
               weights.error_factor * field / schedule_.tolerance, weights.error_factor * loss / schedule_.tolerance,
               weights.error_factor * surprise.rise / scales.rise / schedule_.tolerance, result.state.peak_rise);
  history.push_front(std::move(result.state));
  if (history.size() > 3) history.pop_back();
  return weights.error_factor * std::max({field, loss, surprise.rise / scales.rise}) / schedule_.tolerance;
}

std::vector<State> TimeStepper::advance() {
  const double now = state().time, stretch_end = next_after(corners_, now, schedule_.end);
  const bool starting = now == 0 || std::binary_search(corners_.begin(), corners_.end(), now);
  const auto& jumps = schedule_.defect_starts;
  const bool jump = starting && std::find(jumps.begin(), jumps.end(), now) != jumps.end();
  if (jump) start_defects_(stretch_end);
  if (starting) {
    history_.resize(1);
    step_ = std::min(step_ / 4, (stretch_end - now) * std::sqrt(schedule_.tolerance) / 4);
  }
  const int count = starting ? 2 : 1;
  for (;; ++rejected_steps) {
    History trial = history_;
    const double time = next_time(step_, count), step = time - now;
    double error = attempt(time, trial, true);
    if (starting && std::isfinite(error)) {
      const double landing = next_after(landings_, now, schedule_.end);
      error = attempt(landing - time < 1.001 * step ? landing : time + step, trial, !jump);
    }
    const double factor = safety * std::pow(std::max(error, 1e-6), starting ? -1.0 / 2 : -1.0 / 3);
    if (error <= 1) {
      step_ = step * std::min(factor, cautious_steps_-- > 0 ? 1.1 : most_growth);
      history_ = std::move(trial);
      std::vector<State> taken(history_.rend() - count, history_.rend());
      for (const State& state : taken) {
        peak_current_ = std::max(peak_current_, std::abs(state.current));
        peaks_ = {std::max(peaks_.energy, state.magnetic_energy), std::max(peaks_.power, telling_loss(state.losses)),
                  std::max(peaks_.rise, state.peak_rise)};
      }
      return taken;
    }
    step_ = step * (std::isfinite(error) ? std::max(factor, starting ? 0.01 : 0.2) : 0.25);
    cautious_steps_ = std::isfinite(error) ? 1 : 3;
    if (step_ < 1e-14 * std::max(now, 1e-3 * stretch_end)) {
      throw RunFailure(fmt::format(
          "at t = {:.9g} s, {} even with a step of {:.2g} s", now,
          std::isfinite(error) ? "the error stays above time.tolerance" : "the fields do not converge", step));
    }
  }
}

}  // namespace volute
