#pragma once

#include <filesystem>
#include <optional>

#include "io/deck/deck.hpp"
#include "io/exodus/exodus.hpp"
#include "io/results/series.hpp"
#include "io/results/turns.hpp"
#include "physics/instruments/instruments.hpp"
#include "src/solver/archive.hpp"
#include "src/solver/magnetic_system.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// Gathers results from the ranks, and writes them on the root. Every call is collective, and a failure to write is
/// a RunFailure on all ranks. It refers to the deck.
class Recorder {
 public:
  /// Only the root has a mesh; the others pass null. `turns` has each pancake's count. With a checkpoint's archive, it
  /// goes on with the files that the folder holds.
  Recorder(const deck::Deck& deck, const std::filesystem::path& folder, const Mesh* mesh, std::vector<int> turns,
           Archive* resumed);

  /// Adds the state to series.csv and pancakes.csv.
  SeriesRow record(const MagneticSystem& magnetic, const State& state);

  /// Adds the state to turns.csv, stresses.csv and fields.e, unless it is there already. It must be the one solved
  /// last, whose heat the conductors still hold.
  void snapshot(const MagneticSystem& magnetic, const Instruments& instruments, const State& state);

  void keep(Archive& archive) { archive.keep("recorder", last_snapshot_, snapshots_); }

 private:
  void write_turns(const Conductors& conductors, const std::vector<TurnStress>& hoop, const State& state);
  void write_fields(const Conductors& conductors, const State& state);

  const deck::Deck& deck_;
  std::vector<int> turn_counts_;
  std::optional<SeriesFile> series_;
  std::optional<TurnsFile> turns_;
  std::optional<CsvFile> pancakes_, stresses_;
  std::optional<FieldFile> fields_;
  double last_snapshot_ = -1;
  int snapshots_ = 0;  ///< Part of the checkpoint's format
};

}  // namespace volute
