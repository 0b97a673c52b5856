#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "io/results/checkpoint.hpp"
#include "src/model/whole_model.hpp"

namespace volute {

/// Where a run goes on from. Only the root has one.
struct Resumption : FoundCheckpoint {
  std::filesystem::path origin;  ///< The folder that holds the checkpoint

  /// On the mesh that the run stored, since another release or machine might make another. Throws InputError.
  [[nodiscard]] std::unique_ptr<WholeModel> model(const deck::Deck& deck);
};

/// With `resume`, the folder's own checkpoint; failing that, that of `from`; or else none. Touches nothing. Throws
/// InputError, also if the deck is no sequel to that run.
std::optional<Resumption> find_resumption(const deck::Deck& deck, const std::filesystem::path& folder, bool resume,
                                          const std::optional<std::filesystem::path>& from);

}  // namespace volute
