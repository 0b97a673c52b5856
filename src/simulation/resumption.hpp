#pragma once

#include <memory>

#include "io/results/checkpoint_files.hpp"
#include "src/simulation/stored_fields.hpp"

namespace volute {

/// Where a run goes on from. Only the root has one.
struct Resumption : FoundCheckpoint {
  /// Throws InputError if the deck would have made that run's past other than it was.
  Resumption(FoundCheckpoint found, const deck::Deck& deck);

  /// On the mesh that the run stored, since another release or machine might make another. Fills in `fields`. Throws
  /// InputError.
  [[nodiscard]] std::unique_ptr<WholeModel> model(const deck::Deck& deck);

  std::vector<WholeFields> fields;
};

}  // namespace volute
