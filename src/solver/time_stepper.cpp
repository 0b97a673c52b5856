#include "src/solver/time_stepper.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

constexpr double most_growth = 1.8;  // Of one step over the last, within the formula's stability
constexpr double safety = 0.85;
constexpr double negligible_loss = 1e-5;  // Over the whole run, as a part of the field's energy
constexpr double overshoot = 1;           // Past a watched rise, in tolerances

/// Adds those of `more` that lie between 0 and the end, and are not there already.
std::vector<double> merged(const std::vector<double>& times, const std::vector<double>& more, double end) {
  std::set<double> all(times.begin(), times.end());
  for (const double time : more) {
    const auto next = all.lower_bound(time * (1 - time_resolution));
    if (time > 0 && time < end && !same_time(time, end) && (next == all.end() || !same_time(*next, time)))
      all.insert(time);
  }
  return {all.begin(), all.end()};
}

/// Between a value and its peak so far, so that a decay keeps some relative accuracy without being followed for ever.
double fading_scale(double value, double peak) {
  peak = std::max(peak, value);
  return std::sqrt(peak * std::max(value, 1e-4 * peak));
}

}  // namespace

bool is_among(const std::vector<double>& times, double time) {
  return std::any_of(times.begin(), times.end(), [&](double other) { return same_time(time, other); });
}

std::vector<double> Schedule::corners() const {
  std::vector<double> all;
  for (const std::vector<double>& times : {source.corners(), background.corners(), defect_starts, switches})
    all = merged(all, times, end);
  return all;
}

TimeStepper::TimeStepper(StepSolver& solver, const Circuit& circuit, Schedule schedule, StepHooks hooks,
                         History history)
    : solver_(solver),
      circuit_(circuit),
      schedule_(std::move(schedule)),
      hooks_(std::move(hooks)),
      corners_(schedule_.corners()),
      landings_(merged(corners_, schedule_.landings, schedule_.end)),
      history_(std::move(history)),
      step_(schedule_.end),
      full_swing_{schedule_.source.swing(schedule_.end), schedule_.background.swing(schedule_.end)},
      hottest_(state().peak_rise) {}

void TimeStepper::keep(Archive& archive) {
  archive.keep("stepper", step_, peak_reach_, peaks_.energy, peaks_.power, peaks_.rise, peaks_.current, cautious_steps_,
               restarting_);
}

/// The first of these times that is still to come, or the end, or the circuit's deadline if that is sooner.
double TimeStepper::next_stop(const std::vector<double>& times) const {
  const auto next = std::upper_bound(times.begin(), times.end(), state().time * (1 + time_resolution));
  const double stop = next == times.end() ? schedule_.end : *next;
  return is_due(stop, circuit_.deadline()) ? stop : circuit_.deadline();
}

/// The greater of the parts of their full swings that the current and the background have made.
double TimeStepper::reach_of(Drive drive) const {
  const auto part = [](double change, double full) { return full > 0 ? std::abs(change) / full : 0; };
  return std::max(part(drive.current, full_swing_.current),
                  part(drive.background - schedule_.background(0), full_swing_.background));
}

Scales TimeStepper::scales_for(const State& state, Drive drive) const {
  // Early errors are judged against what the magnet will do at a tenth of its full drive.
  const double reached = std::max(peak_reach_, reach_of(drive));
  const double growth = reached > 0 ? std::clamp(std::pow(0.1 / reached, 2), 1.0, 1e8) : 1;
  const double energy = growth * std::pow(fading_scale(std::sqrt(state.magnetic_energy), std::sqrt(peaks_.energy)), 2);
  const double least_decay = negligible_loss / schedule_.end;
  const double rise_growth = schedule_.heat_driven ? 1 : growth;
  return {energy,
          std::max(growth * fading_scale(telling_loss(state.losses), peaks_.power), least_decay * energy),
          std::max(rise_growth * fading_scale(state.rise_size, peaks_.rise), schedule_.least_rise),
          std::sqrt(growth) * fading_scale(std::abs(state.drive.current), peaks_.current),
          growth,
          rise_growth,
          least_decay};
}

/// The end of the first of `count` equal steps. Those that are left before a landing are evened out.
double TimeStepper::next_time(double step, int count) const {
  const State& now = state();
  step = std::min(step, schedule_.max_step);
  if (history_.size() > 1 && now.peak_rise > history_[1].peak_rise) {
    const double slope = (now.peak_rise - history_[1].peak_rise) / (now.time - history_[1].time);
    for (const double rise : schedule_.watched_rises) {
      if (rise > hottest_)
        step = std::min(step, (rise * (1 + overshoot * schedule_.tolerance / 2) - now.peak_rise) / slope);
    }
  }
  const double landing = next_stop(landings_), left = landing - now.time;
  const double steps = std::max<double>(std::ceil(left / step - 1e-6), count);
  return steps == 1 ? landing : now.time + (steps <= 4 ? left / steps : step);
}

/// Adds the new state to the history, and gives its error over the tolerance; infinity if it does not converge.
double TimeStepper::attempt(double time, History& history, bool judge_loss) {
  std::vector<double> times;
  for (const State& state : history) times.push_back(state.time);
  const Multistep weights(time, times);
  const Drive drive{circuit_.current(time, schedule_.source(time)), schedule_.background(time)};
  hooks_.prepare(next_stop(corners_), time);
  StepSolver::Result result =
      solver_.solve(time, drive, circuit_.supply(), weights, history, scales_for(history.front(), drive));
  if (!result.converged) return HUGE_VAL;
  const Scales scales = scales_for(result.state, drive), &surprise = result.surprise;
  const double field = scales.energy > 0 ? std::sqrt(surprise.energy / scales.energy) : 0;
  const double loss = scales.power > 0 && judge_loss ? surprise.power / scales.power : 0;
  const double current = scales.current > 0 ? surprise.current / scales.current : 0;
  const double error =
      weights.error_factor * std::max({field, loss, current, surprise.rise / scales.rise}) / schedule_.tolerance;
  hooks_.read(result.state, result.step);
  history.push_front(std::move(result.state));
  if (history.size() > 3) history.pop_back();
  return error;
}

/// 1, or if the way to the state goes too far past a watched rise, the part of it that would just pass.
double TimeStepper::part_before_overshoot(const State& next) const {
  double part = 1;
  for (const double rise : schedule_.watched_rises) {
    const double margin = rise * overshoot * schedule_.tolerance;
    if (rise <= hottest_ || next.peak_rise <= rise + margin) continue;
    part = std::min(part, (rise + margin / 2 - state().peak_rise) / (next.peak_rise - state().peak_rise));
  }
  return part;
}

TimeStepper::Trial TimeStepper::try_until(double end, int count) {
  const double now = state().time;
  Trial trial{history_};
  if (count == 2) trial.error = attempt((now + end) / 2, trial.history, true);
  if (std::isfinite(trial.error))
    trial.error = attempt(end, trial.history, count == 1 || !is_among(schedule_.defect_starts, now));
  return trial;
}

bool TimeStepper::sees_change(const Trial& trial, int count) const {
  return std::any_of(trial.history.begin(), trial.history.begin() + count, [&](const State& state) {
    return std::any_of(hooks_.watchers.begin(), hooks_.watchers.end(),
                       [&](const Watcher* each) { return each->sees_change(state); });
  });
}

/// Bisects for the first change, always from the present state. The result is the trial that was solved last.
TimeStepper::Trial TimeStepper::cut_back(Trial trial, int count) {
  double before = state().time, after = trial.history.front().time;
  const double resolution =
      std::max(std::clamp(schedule_.tolerance, 1e-5, 1e-3) * (after - before), 1e2 * time_resolution * after);
  while (after - before > resolution) {
    const double middle = (before + after) / 2;
    trial = try_until(middle, count);
    if (!std::isfinite(trial.error)) return trial;
    (sees_change(trial, count) ? after : before) = middle;
  }
  if (trial.history.front().time != after) trial = try_until(after, count);
  if (std::isfinite(trial.error)) trial.error = std::min(trial.error, 1.0);  // A longer step has passed
  return trial;
}

void TimeStepper::take(Trial trial, int count) {
  history_ = std::move(trial.history);
  restarting_ = false;
  for (int k = 0; k < count; ++k) {
    const State& state = history_[k];
    peak_reach_ = std::max(peak_reach_, reach_of(state.drive));
    hottest_ = std::max(hottest_, state.peak_rise);
    peaks_ = {std::max(peaks_.energy, state.magnetic_energy), std::max(peaks_.power, telling_loss(state.losses)),
              std::max(peaks_.rise, state.rise_size), std::max(peaks_.current, std::abs(state.drive.current))};
  }
}

std::vector<State> TimeStepper::advance(std::int64_t& rejected_steps) {
  const double now = state().time, stretch_end = next_stop(corners_);
  const auto corner = std::lower_bound(corners_.begin(), corners_.end(), now * (1 - time_resolution));
  const bool starting = restarting_ || now == 0 || (corner != corners_.end() && same_time(*corner, now));
  if (starting) {
    history_.resize(1);
    step_ = std::min(step_ / 4, (stretch_end - now) * std::sqrt(schedule_.tolerance) / 4);
  }
  const int count = starting ? 2 : 1;
  for (;; ++rejected_steps) {
    const double time = next_time(step_, count), landing = next_stop(landings_);
    double step = time - now;
    Trial trial = try_until(!starting ? time : (landing - time < 1.001 * step ? landing : time + step), count);
    const double within = trial.error <= 1 ? part_before_overshoot(trial.history.front()) : 1;
    if (within < 1) {
      step_ = step * within;
      continue;
    }
    if (trial.error <= 1 && sees_change(trial, count)) {
      trial = cut_back(std::move(trial), count);
      if (std::isfinite(trial.error)) step = (trial.history.front().time - now) / count;
    }
    const double error = trial.error, factor = safety * std::pow(std::max(error, 1e-6), starting ? -1.0 / 2 : -1.0 / 3);
    if (error <= 1) {
      step_ = step * std::min(factor, cautious_steps_-- > 0 ? 1.1 : most_growth);
      take(std::move(trial), count);
      return {history_.rend() - count, history_.rend()};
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
