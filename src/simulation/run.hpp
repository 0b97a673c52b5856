#pragma once

#include <functional>

#include "io/results/checkpoint.hpp"
#include "src/commands/console.hpp"
#include "src/observers/energy_ledger.hpp"
#include "src/observers/events.hpp"
#include "src/observers/result_writer.hpp"
#include "src/solver/systems.hpp"
#include "src/solver/time_stepper.hpp"

namespace volute {

/// A run's way through time, on every rank. It refers to its arguments, and keeps the summary up to date.
class Simulation {
 public:
  /// From t = 0, or from a checkpoint.
  Simulation(const deck::Deck& deck, const MagnetLaws& laws, Systems& systems, Recorder& recorder, Summary& summary,
             Checkpoint* resumed);

  /// Steps until the run ends, and sets the summary's status. `save` is given each checkpoint, to add the summary and
  /// write it. Throws RunFailure.
  void run(const std::function<void(Checkpoint)>& save);

 private:
  [[nodiscard]] History first_states(Checkpoint* resumed);
  void prepare(double stretch_end, double time);
  void keep(Archive& archive);
  void step(Progress* progress);
  void watch(const State& state);
  [[nodiscard]] Checkpoint checkpoint();

  const deck::Deck& deck_;
  Systems& systems_;
  Recorder& recorder_;
  Summary& summary_;
  Circuit circuit_;
  QuenchWatcher quench_;
  TableWatcher tables_;
  MaterialWatcher materials_;
  Timetable timetable_;
  std::vector<Watcher*> watchers_;
  StepSolver solver_;
  double prepared_until_ = 0, heater_power_ = 0;
  TimeStepper stepper_;
  Ledger ledger_;
  bool holds_last_solution_ = false;  ///< Whether the conductors' heat is that of the present state
};

}  // namespace volute
