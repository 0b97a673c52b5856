#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

// MPI's old C++ bindings would need its library, even in a program that calls none of it.
#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX
#endif
#ifndef MPICH_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#endif
#include <mpi.h>
#include <volute/deck.hpp>

namespace volute {

class Run;
struct Checkpoint;

/// Where a simulation writes its results. The members are the options of `volute run`.
struct ResultFolder {
  ResultFolder() = default;

  template <class Path, class = std::enable_if_t<std::is_convertible_v<Path, std::filesystem::path>>>
  ResultFolder(Path folder) : path(std::move(folder)) {}

  std::filesystem::path path;  ///< If empty, results/<deck's name>
  bool force = false;          ///< Replace a run that it holds
  bool resume = false;         ///< Go on from its last checkpoint
  std::filesystem::path from;  ///< Start from the last checkpoint of this other folder

  /// If set, every rank calls it once the input has been found good, and before the folder is touched. The root's
  /// lines say what was made of the mesh and the checkpoint.
  std::function<void(const std::vector<std::string>& lines)> on_valid_input;
};

/// All that a simulation needs to go on from one moment: what a checkpoint holds. It never changes, every rank has the
/// whole of it, and a copy is cheap.
class SavedState {
 public:
  /// Of a file that write() or a run has written, such as checkpoint.bin. Throws InputError.
  static SavedState read(const std::filesystem::path& file);

  /// For one rank to call. Throws std::runtime_error, and then leaves any file of that name as it was.
  void write(const std::filesystem::path& file) const;

  /// [s]
  [[nodiscard]] double time() const;

  /// That it was reached with, and any ramps that were given on the way. Each setting is "KEY=VALUE".
  [[nodiscard]] Deck deck(const std::vector<std::string>& settings = {}) const;

 private:
  friend class Simulation;
  explicit SavedState(std::shared_ptr<const Checkpoint> contents) : contents_(std::move(contents)) {}

  std::shared_ptr<const Checkpoint> contents_;
};

/// One magnet on its way through time. It prints nothing, and writes nothing unless it has a folder.
///
/// Every rank of the communicator must construct it, call what is not const, state() and sample(), and destroy it, in
/// the same order and from one thread. An InputError or a RunFailure is thrown on all of them. Any other exception may
/// be one rank's alone, and then only MPI_Abort can end the rest. MPI and Kokkos are started if nobody has, and then
/// end with the program.
class Simulation {
 public:
  /// At t = 0.
  Simulation(const Deck& deck, MPI_Comm ranks);
  Simulation(const Deck& deck, MPI_Comm ranks, const ResultFolder& folder);

  /// From a state, on any number of ranks. The deck may differ from the state's own as that of a resumed run may.
  Simulation(const Deck& deck, MPI_Comm ranks, const SavedState& state);

  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// It has reached time.end or time.stop_at_temperature, was stopped, or has failed. Its folder is then complete.
  [[nodiscard]] bool finished() const;

  /// Takes one step, which is one row of series.csv; or two, just after ramp_current. Throws std::logic_error if it has
  /// finished.
  void step();

  /// Steps until it lands on a time [s], or has finished.
  void run_until(double time);

  /// One of those steps. False if there was none to take.
  bool step_towards(double time);

  /// [s]
  [[nodiscard]] double time() const;

  /// Of series.csv.
  [[nodiscard]] std::vector<std::string> columns() const;

  /// The present value of one of those. Throws InputError for any other name.
  [[nodiscard]] double reading(const std::string& column) const;

  /// The present "B" [T], "J" [A/m^2] or "T" [K] at points [m], as probes would read it: for each point in turn, the
  /// three parts of a vector, or one temperature. Outside the solids, J is 0 and T is not a number. Every rank gives
  /// the same points. Throws InputError for another name, or a point that is not finite.
  [[nodiscard]] std::vector<double> sample(const std::string& field,
                                           const std::vector<std::array<double, 3>>& points) const;

  /// The text of summary.json, as it stands. Until the end, its status is "running".
  [[nodiscard]] std::string summary() const;

  /// As it was given or chosen, and empty without one.
  [[nodiscard]] std::filesystem::path folder() const;

  /// Replaces the rest of source.current, or of a netlist's first supply: it goes along a straight line to `amperes` in
  /// `duration` seconds, and stays there. Throws InputError unless both are finite, the duration is above 0, and the
  /// magnet's source is connected.
  void ramp_current(double amperes, double duration);

  [[nodiscard]] SavedState state() const;

  /// Writes a checkpoint to the folder, now or after the next step.
  void checkpoint();

  /// Both end it here, with a checkpoint. Its status is then "stopped", or "failed" as after Ctrl-C.
  void stop();
  void interrupt();

 private:
  std::unique_ptr<Run> run_;
};

}  // namespace volute
