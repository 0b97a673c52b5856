#pragma once

#include <filesystem>
#include <optional>

#include "io/exodus/exodus.hpp"
#include "io/results/csv_file.hpp"
#include "src/observers/observer.hpp"
#include "src/solver/step_solver.hpp"

namespace volute {

/// Gathers results from the ranks, and writes them on the root. Every call is collective, and a failure to write is a
/// RunFailure on all ranks. It refers to the deck, the systems and the solver.
class ResultWriter : public Observer {
 public:
  /// `fields` is the root's, if the deck asks for them. `first` is the state that the run starts from.
  ResultWriter(const deck::Deck& deck, const Systems& systems, StepSolver& solver, const std::filesystem::path& folder,
               std::optional<FieldFile> fields, const State& first, Opening opening);

  /// Adds the state to series.csv and pancakes.csv.
  void observe(const State& before, const State& after, Record& record) override;

  /// Adds it to turns.csv, stresses.csv and fields.e, unless it is there already.
  void write_profiles(const State& state, Record& record);

  /// For the constructor. With `last_time`, it goes on with the file that the folder holds.
  static FieldFile open_fields(const std::filesystem::path& folder, const Mesh& mesh, const std::string& title,
                               std::optional<double> last_time);

 private:
  void write_fields(const State& state);

  const deck::Deck& deck_;
  const Systems& systems_;
  StepSolver& solver_;
  std::optional<CsvFile> series_, pancakes_, turns_, stresses_;
  std::optional<FieldFile> fields_;
};

}  // namespace volute
