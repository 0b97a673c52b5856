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

  /// Whole, on the mesh that the run stored. Fills in the members below. Throws InputError.
  [[nodiscard]] std::unique_ptr<Model> model(const deck::Deck& deck);

  std::vector<NumberedFields> fields;    ///< Of each step
  std::optional<MagnetPlan> other_plan;  ///< If the run goes on on another mesh
  std::optional<MagnetPlan> shown;       ///< See FieldView

 private:
  [[nodiscard]] std::unique_ptr<Model> stored_model(const deck::Deck& deck, const std::optional<MagnetPlan>& plan);

  deck::Deck earlier_;
  bool is_branch_;
};

}  // namespace volute
