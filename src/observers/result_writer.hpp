#pragma once

#include <filesystem>
#include <optional>

#include "io/results/csv_file.hpp"
#include "src/observers/field_view.hpp"
#include "src/observers/observer.hpp"
#include "src/solver/step_solver.hpp"

namespace volute {

/// Gathers results from the ranks, and writes them on the root. Every call is collective, and a failure to write is a
/// RunFailure on all ranks. It refers to the deck, the ranks and the timers.
class ResultWriter : public Observer {
 public:
  /// `view` is the root's, if the deck asks for fields. `first` is the state that the run starts from.
  ResultWriter(const deck::Deck& deck, const Communicator& ranks, Timers& timers, const std::filesystem::path& folder,
               std::optional<FieldView> view, const State& first, Opening opening);

  /// Adds the state to series.csv and pancakes.csv.
  void observe(const State& before, const State& after, Record& record) override;

  /// Adds it to turns.csv, stresses.csv and mechanics.csv, unless it is there already. The conductors must hold it.
  void write_profiles(const State& state, const Systems& systems, Record& record);

  /// The same for fields.e.
  void write_frame(const State& state, const Systems& systems, const Model& model, Record& record);

  /// See FieldView. Null but on the root.
  [[nodiscard]] const MagnetPlan* shown() const { return view_ && view_->shown() ? &*view_->shown() : nullptr; }

 private:
  const deck::Deck& deck_;
  const Communicator& ranks_;
  Timers& timers_;
  std::optional<CsvFile> series_, pancakes_, turns_, stresses_, mechanics_;
  std::optional<FieldView> view_;
};

}  // namespace volute
