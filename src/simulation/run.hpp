#pragma once

#include <volute/simulation.hpp>

#include "io/files/errors.hpp"
#include "physics/instruments/point_samples.hpp"
#include "src/adaptation/mesh_control.hpp"
#include "src/observers/result_writer.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/runtime.hpp"
#include "src/simulation/rank_costs.hpp"
#include "src/simulation/resumption.hpp"
#include "src/simulation/run_folder.hpp"
#include "src/solver/time_stepper.hpp"

namespace volute {

/// What stands behind a Simulation: one rank's model, state and observers. run_start.cpp builds it, run.cpp moves it
/// on, and run_mesh.cpp changes its mesh. What is not const is collective.
class Run {
 public:
  /// Either of the last two may be null.
  Run(const Deck& deck, MPI_Comm communicator, const ResultFolder* folder, const Checkpoint* saved);

  /// One step, to `until` at the latest.
  void step(double until);

  void ramp_current(double amperes, double duration);
  void ask_for_checkpoint();

  /// With a checkpoint, and the present state as a last output.
  void finish(const char* status, const std::string& reason);

  /// Only the root's has the fields, unless they are asked for everywhere.
  [[nodiscard]] Checkpoint checkpoint(bool fields_everywhere);

  /// Of the present state. Its readings are collective.
  [[nodiscard]] PointSamples samples() const;

  [[nodiscard]] bool finished() const { return finished_; }
  [[nodiscard]] const State& now() const { return state_.now(); }
  [[nodiscard]] const deck::Deck& deck() const { return deck_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return given_path_; }

  /// With this process's costs added to those from before it was resumed.
  [[nodiscard]] Summary summary() const;

 private:
  /// What a run needs until it stands at its first state.
  struct Outset {
    std::optional<Resumption> start;       ///< On the root
    std::optional<CarriedFields> carried;  ///< If that is on another mesh
    LinearMethod method;
  };

  // run_start.cpp
  [[nodiscard]] Outset check_input(const Deck& deck, const ResultFolder* folder, const Checkpoint* saved);
  void make_model(Outset& outset);
  [[nodiscard]] std::optional<Checkpoint> restore_checkpoint(Outset& outset);
  void introduce();
  [[nodiscard]] std::optional<FieldView> begin_files(const Outset& outset);
  void restore_state(const Outset& outset, const Checkpoint& past);
  void add_observers();
  void set_up(Outset outset);

  // run_mesh.cpp
  void build_systems(LinearMethod method);
  void start_stepping();
  void judge_mesh();
  void adapt_mesh();
  void go_on_from(State state);

  // run.cpp
  void observe(const State& before);
  void write_output(bool with_profiles);
  void add_linear_counts(Summary& summary) const;
  void add_corner();
  void list_corners();
  void finish_or_checkpoint();
  void save_checkpoint();
  void keep_state();
  void conclude(const char* status, const std::string& reason);
  void write_steered_deck();
  void write_conclusion();
  template <class Work>
  void record_failure_of(const Work& work);

  std::shared_ptr<const Runtime> runtime_ = Runtime::until_exit();
  Timers timers_;
  Communicator ranks_;
  deck::Deck deck_;
  bool deck_is_steered_ = false;  ///< Its source has changed since its text was made

  std::filesystem::path given_path_, path_;  ///< Of the folder, if any. The second is absolute
  std::optional<RunFolder> folder_;          ///< On the root, and locked until the run ends
  std::string report_fault_;

  MagnetLaws laws_;
  Netlist netlist_;
  std::unique_ptr<Model> model_;
  std::optional<MeshControl> mesh_control_;
  bool can_change_mesh_ = false;
  int flat_sectors_ = 0;
  RankCosts costs_;

  RunState state_;
  Record record_;
  bool just_steered_ = false, has_stepped_ = false, finished_ = false;
  double next_checkpoint_ = 0;  ///< In wall time [s]

  std::optional<Systems> systems_;
  std::optional<StepSolver> solver_;
  std::optional<Circuit> circuit_;
  std::optional<TimeStepper> stepper_;
  std::vector<std::unique_ptr<Observer>> observers_;
  std::optional<ResultWriter> writer_;
};

/// A fault ends the run, and its summary says why.
template <class Work>
void Run::record_failure_of(const Work& work) {
  try {
    work();
  } catch (const RunFailure& failure) {
    if (!finished_) conclude("failed", failure.what());
    throw;
  } catch (const std::exception& error) {
    // The other ranks may be anywhere, so nothing collective can be done.
    finished_ = true;
    record_.summary.reason = message_of(error);
    write_conclusion();
    throw;
  }
}

}  // namespace volute
