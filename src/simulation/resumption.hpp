#pragma once

#include <memory>

#include "io/results/checkpoint_files.hpp"
#include "src/simulation/stored_fields.hpp"

namespace volute {

/// Where a run goes on from. Only the root has one.
struct Resumption : FoundCheckpoint {
  /// Throws InputError if the deck would have made that run's past other than it was. Unless it is a `branch`, the
  /// keys that fix the mesh must stay too.
  Resumption(FoundCheckpoint found, const deck::Deck& deck, bool branch);

  /// On the mesh that the run stored, or on the deck's if that is another. Fills in the members below. Throws
  /// InputError.
  [[nodiscard]] std::unique_ptr<WholeModel> model(const deck::Deck& deck);

  std::vector<WholeFields> fields;       ///< Of each step, on the same mesh
  std::optional<CarriedFields> carried;  ///< Or of the last, on another
  std::optional<MagnetPlan> shown;       ///< See FieldView

 private:
  [[nodiscard]] std::unique_ptr<WholeModel> stored_model(const deck::Deck& deck, const std::optional<MagnetPlan>& plan);

  deck::Deck earlier_;
  bool is_branch_;
};

}  // namespace volute
