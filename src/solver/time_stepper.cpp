#include "src/solver/time_stepper.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "io/files/errors.hpp"

namespace volute {
namespace {

constexpr double most_growth = 1.8;   // Of one step over the last, within the formula's stability
constexpr double after_landing = 2;   // So that two steps between even landings can become one
constexpr double while_settling = 4;  // On the error in T, most of which is then the old mesh's and dies away
constexpr double safety = 0.85;
constexpr double negligible_loss = 1e-5;  // Over the whole run, as a part of the field's energy
constexpr double unnoticed = 1e-10;       // Of the power that the circuit passes, or holds ready
constexpr double overshoot = 1;           // Past a watched rise, in tolerances

/// Between a value and its peak so far, so that a decay keeps some relative accuracy without being followed for ever.
double fading_scale(double value, double peak) {
  peak = std::max(peak, value);
  return std::sqrt(peak * std::max(value, 1e-4 * peak));
}

/// What a branch remembers, or else its current.
double held_by(const Netlist& netlist, const State& state, int branch) {
  const bool is_capacitor = netlist.branches[branch].kind == ElementKind::capacitor;
  return std::abs((is_capacitor ? state.branches.voltages : state.branches.currents)[branch]);
}

}  // namespace

TimeStepper::TimeStepper(Systems& systems, StepSolver& solver, const Circuit& circuit, RunState& run, Schedule schedule,
                         SeesEvent sees_event)
    : systems_(systems),
      solver_(solver),
      circuit_(circuit),
      run_(run),
      schedule_(std::move(schedule)),
      sees_event_(std::move(sees_event)),
      hottest_(state().peak_rise) {}

void TimeStepper::reschedule(Schedule schedule, double stretch) {
  schedule_ = std::move(schedule);
  pending_step_.reset();
  given_stretch_ = stretch;
  if (is_scheduled_corner()) run_.control.next_step = HUGE_VAL;
}

void TimeStepper::advance(double until, std::int64_t& rejected_steps) {
  until_ = until;
  StepControl& control = run_.control;
  std::optional<State> second = std::exchange(pending_step_, std::nullopt);
  const std::optional<double> stretch = std::exchange(given_stretch_, std::nullopt);
  if (second && !control.at_corner && is_due(second->time, next_landing())) return accept(std::move(*second));
  const double now = state().time;
  const bool is_smooth = !is_at_corner();
  if (is_smooth && control.is_on_new_mesh()) return relax(rejected_steps);
  if (is_smooth) return accept(std::move(find_step(1, rejected_steps).history[0]));

  run_.history.resize(1);
  control.next_step = std::min(control.next_step,
                               stretch.value_or(next_stop(schedule_.corners) - now) * std::sqrt(schedule_.tolerance)) /
                      4;
  History pair = find_step(2, rejected_steps).history;
  BranchValues& start = pair[1].starting_branches.emplace(pair[1].branches);
  for (std::size_t b = 0; b < start.currents.size(); ++b) {
    start.currents[b] += start.currents[b] - pair[0].branches.currents[b];
    start.voltages[b] += start.voltages[b] - pair[0].branches.voltages[b];
  }
  pending_step_ = std::move(pair[0]);
  accept(std::move(pair[1]));
}

// What a state brings from another mesh dies away at once. A short step of backward Euler damps it without following
// it, and the formula starts afresh from there.
void TimeStepper::relax(std::int64_t& rejected_steps) {
  StepControl& control = run_.control;
  const double usual = control.next_step = std::min(control.next_step, next_stop(schedule_.corners) - state().time);
  control.next_step /= 4;
  accept(std::move(find_step(1, rejected_steps).history[0]));
  control.next_step = std::min(usual, 4 * control.next_step);
  control.at_corner = true;
}

/// Tries `count` equal steps, and shortens them until their error is within the tolerance.
TimeStepper::Trial TimeStepper::find_step(int count, std::int64_t& rejected_steps) {
  StepControl& control = run_.control;
  const bool starting = count == 2;
  const double now = state().time, landing = next_landing(), first_try = control.next_step;
  bool loss_jumps = starting && is_among(schedule_.defect_starts, now);
  for (;; ++rejected_steps) {
    const double time = next_time(control.next_step, count);
    double step = time - now;
    const double end = !starting ? time : (landing - time < 1.001 * step ? landing : time + step);
    Trial trial = try_until(end, count, !loss_jumps);
    const double within = trial.error <= 1 ? part_before_overshoot(trial.history.front()) : 1;
    if (within < 1) {
      control.next_step = step * within;
      continue;
    }
    if (trial.error <= 1 && holds_event(trial, count)) {
      trial = locate_event(std::move(trial), count, !loss_jumps);
      if (std::isfinite(trial.error)) step = (trial.history.front().time - now) / count;
    }
    const double error = trial.error, factor = safety * std::pow(std::max(error, 1e-6), starting ? -1.0 / 2 : -1.0 / 3);
    if (error <= 1) {
      const double growth = trial.history.front().time == landing ? after_landing : most_growth;
      control.next_step = step * std::min(factor, control.cautious_steps-- > 0 ? 1.1 : growth);
      return trial;
    }
    control.next_step = step * (std::isfinite(error) ? std::max(factor, starting ? 0.01 : 0.2) : 0.25);
    control.cautious_steps = std::isfinite(error) ? 1 : 3;
    if (control.next_step >= 1e-14 * std::max(now, 1e-3 * next_stop(schedule_.corners))) continue;
    if (!starting || !std::isfinite(error) || loss_jumps) {
      throw RunFailure(fmt::format(
          "at t = {:.9g} s, {} even with a step of {:.2g} s", now,
          std::isfinite(error) ? "the error stays above time.tolerance" : "the fields do not converge", step));
    }
    // The state at the corner was solved against a larger scale, such as the power of a heater that has just gone off.
    // What that left in its loss is a jump, which no step is short enough to follow.
    loss_jumps = true;
    control.next_step = first_try;
  }
}

/// Adds the new state to the history, and gives its error over the tolerance; infinity if it does not converge.
double TimeStepper::attempt(double time, History& history, bool judge_loss) {
  std::vector<double> times;
  for (const State& earlier : history) times.push_back(earlier.time);
  const Multistep weights(time, times);
  const std::vector<Setting> settings = circuit_.settings(time);
  std::vector<double> asked(settings.size());
  std::transform(settings.begin(), settings.end(), asked.begin(), [](const Setting& each) { return each.current; });
  const double background = schedule_.background(time), reach = reach_of(asked, background);
  const double heater_power = systems_.switch_to(state().time, next_stop(schedule_.corners), time);
  std::optional<StepSolver::Result> result =
      solver_.solve({time, background, circuit_.netlist(), settings, circuit_.conduction(),
                     scales_for(history.front(), reach, heater_power)},
                    weights, history);
  if (!result) return HUGE_VAL;
  result->state.heater_power = heater_power;
  result->state.has_opened = circuit_.has_opened();
  const ErrorScales scales = scales_for(result->state, reach, heater_power);
  const Norms& error = result->prediction_error;
  const double of_circuit = circuit_error(*result, scales.growth);
  history.push_front(std::move(result->state));
  if (history.size() > 3) history.pop_back();
  return weights.error_factor / schedule_.tolerance *
         std::max({scales.energy > 0 ? std::sqrt(error.energy / scales.energy) : 0,
                   scales.power > 0 && judge_loss ? error.power / scales.power : 0, of_circuit,
                   error.rise / scales.rise / (run_.control.settling_steps > 0 ? while_settling : 1)});
}

// A branch that has next to nothing is judged against a hundredth of the most that another has.
double TimeStepper::circuit_error(const StepSolver::Result& result, double growth) const {
  const Netlist& netlist = circuit_.netlist();
  const BranchValues& branches = result.state.branches;
  double worst = 0;
  for (int b = 0; b < netlist.size(); ++b) {
    if (result.branch_errors[b] == 0) continue;
    double scale = fading_scale(held_by(netlist, result.state, b), run_.control.branch_peaks[b]);
    for (const double other :
         netlist.branches[b].kind == ElementKind::capacitor ? branches.voltages : branches.currents)
      scale = std::max(scale, 0.01 * std::abs(other));
    if (scale > 0) worst = std::max(worst, result.branch_errors[b] / (std::sqrt(growth) * scale));
  }
  return worst;
}

void TimeStepper::accept(State next) {
  StepControl& control = run_.control;
  Norms& peaks = control.peaks;
  control.at_corner = false;
  control.settling_steps = std::max(control.settling_steps - 1, 0);
  control.peak_reach = std::max(control.peak_reach, reach_of(next.branches.currents, next.background));
  hottest_ = std::max(hottest_, next.peak_rise);
  peaks = {std::max(peaks.energy, next.magnetic_energy), std::max(peaks.power, controlled_loss(next.losses)),
           std::max(peaks.rise, next.rise_size)};
  for (int b = 0; b < circuit_.netlist().size(); ++b)
    control.branch_peaks[b] = std::max(control.branch_peaks[b], held_by(circuit_.netlist(), next, b));
  run_.history.push_front(std::move(next));
  if (run_.history.size() > 3) run_.history.pop_back();
}

bool TimeStepper::is_scheduled_corner() const {
  const auto corner =
      std::lower_bound(schedule_.corners.begin(), schedule_.corners.end(), state().time * (1 - time_resolution));
  return corner != schedule_.corners.end() && same_time(*corner, state().time);
}

/// The first of these times that is still to come, or the end, or the circuit's deadline if that is sooner.
double TimeStepper::next_stop(const std::vector<double>& times) const {
  const auto next = std::upper_bound(times.begin(), times.end(), state().time * (1 + time_resolution));
  const double stop = next == times.end() ? schedule_.end : *next;
  return is_due(stop, circuit_.deadline()) ? stop : circuit_.deadline();
}

double TimeStepper::next_landing() const {
  const double stop = next_stop(schedule_.landings);
  return is_due(stop, until_) ? stop : until_;
}

/// The greatest of the parts of their full swings that the supplies and the background have made.
double TimeStepper::reach_of(const std::vector<double>& currents, double background) const {
  const auto part = [](double change, double full) { return full > 0 ? std::abs(change) / full : 0; };
  double reach = part(background - schedule_.background(0), schedule_.background_swing);
  for (std::size_t b = 0; b < currents.size(); ++b) reach = std::max(reach, part(currents[b], schedule_.swings[b]));
  return reach;
}

ErrorScales TimeStepper::scales_for(const State& state, double reach, double heater_power) const {
  const Norms& peaks = run_.control.peaks;
  // Early errors are judged against what the magnet will do at a tenth of its full drive.
  const double reached = std::max(run_.control.peak_reach, reach);
  const double growth = reached > 0 ? std::clamp(std::pow(0.1 / reached, 2), 1.0, 1e8) : 1;
  // A magnet that a live circuit starts on has nothing of its own to be judged against.
  double least_power = 0;
  for (std::size_t b = 0; b < state.branches.currents.size(); ++b) {
    const double volts = std::abs(state.branches.voltages[b]);
    const double stored = circuit_.netlist().branches[b].capacitance * volts / schedule_.end;
    least_power = std::max(least_power, unnoticed * volts * std::max(std::abs(state.branches.currents[b]), stored));
  }
  const double energy =
      std::max(growth * std::pow(fading_scale(std::sqrt(state.magnetic_energy), std::sqrt(peaks.energy)), 2),
               least_power * state.time / 100);
  const double least_decay = negligible_loss / schedule_.end;
  const double rise_growth = schedule_.heat_driven ? 1 : growth;
  const double loss = growth * fading_scale(controlled_loss(state.losses), peaks.power);
  return {{energy, std::max({loss, least_decay * energy, heater_power, least_power}),
           std::max(rise_growth * fading_scale(state.rise_size, peaks.rise), schedule_.least_rise)},
          growth,
          rise_growth,
          least_decay};
}

/// The end of the first of `count` equal steps. Those that are left before a landing are evened out.
double TimeStepper::next_time(double step, int count) const {
  const State& now = state();
  step = std::min(step, schedule_.max_step);
  if (run_.history.size() > 1 && now.peak_rise > run_.history[1].peak_rise) {
    const double slope = (now.peak_rise - run_.history[1].peak_rise) / (now.time - run_.history[1].time);
    for (const double rise : schedule_.watched_rises) {
      if (rise > hottest_)
        step = std::min(step, (rise * (1 + overshoot * schedule_.tolerance / 2) - now.peak_rise) / slope);
    }
  }
  const double landing = next_landing(), left = landing - now.time;
  const double steps = std::max<double>(std::ceil(left / step - 1e-6), count);
  return steps == 1 ? landing : now.time + (steps <= 4 ? left / steps : step);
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

TimeStepper::Trial TimeStepper::try_until(double end, int count, bool judge_loss) {
  const double now = state().time;
  Trial trial{run_.history};
  if (count == 2) trial.error = attempt((now + end) / 2, trial.history, true);
  if (std::isfinite(trial.error))
    trial.error = attempt(end, trial.history, judge_loss && run_.control.settling_steps == 0);
  return trial;
}

bool TimeStepper::holds_event(const Trial& trial, int count) const {
  return std::any_of(trial.history.begin(), trial.history.begin() + count, sees_event_);
}

/// Finds the first event, always from the present state. The result is the trial that was solved last. Each trial ends
/// just after where the readings, taken as linear between the two nearest trials, have the event. If that does not
/// settle it, as where they jump, bisection does.
TimeStepper::Trial TimeStepper::locate_event(Trial trial, int count, bool judge_loss) {
  constexpr int most_guesses = 5;
  State before = state(), after = trial.history.front();
  const double resolution = std::max(std::clamp(schedule_.tolerance, 1e-5, 1e-3) * (after.time - before.time),
                                     1e2 * time_resolution * after.time);
  for (int guesses = 0; after.time - before.time > resolution; ++guesses) {
    double time = (before.time + after.time) / 2;
    const std::optional<double> guess =
        guesses < most_guesses ? time_of_event(before, after, sees_event_, resolution / 8) : std::nullopt;
    if (guess && after.time - *guess < resolution / 2) break;
    if (guess) time = *guess + resolution / 8;
    trial = try_until(time, count, judge_loss);
    if (!std::isfinite(trial.error)) return trial;
    (holds_event(trial, count) ? after : before) = trial.history.front();
  }
  if (trial.history.front().time != after.time) trial = try_until(after.time, count, judge_loss);
  if (std::isfinite(trial.error)) trial.error = std::min(trial.error, 1.0);  // A longer step has passed
  return trial;
}

}  // namespace volute
