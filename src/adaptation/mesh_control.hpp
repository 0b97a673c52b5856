#pragma once

#include <memory>

#include "src/adaptation/mesh_choice.hpp"
#include "src/model/run_size.hpp"

namespace volute {

/// Makes the mesh follow the solution: it judges each step, and makes the next model when one is due. Every call is
/// collective. It refers to the deck and the ranks.
class MeshControl {
 public:
  MeshControl(const deck::Deck& deck, const Communicator& ranks, const Resources& resources)
      : deck_(deck), ranks_(ranks), resources_(resources), outlook_(deck) {}

  /// Goes over to a model. Unless that can change, it need not outlive this call.
  void follow(const Model& model);

  [[nodiscard]] bool can_change() const { return choice_.has_value(); }

  /// Takes in this rank's cells at the latest state.
  void judge(const std::vector<CellSample>& samples, const History& history, ErrorTally& tally);

  struct Change {
    std::unique_ptr<Model> model;  ///< Null if the mesh stays
    LinearMethod method;
    std::string warning;  ///< If a refinement was left out
  };
  [[nodiscard]] Change next_model(const RunState& run, const ErrorTally& tally, bool at_corner);

 private:
  /// Why a mesh is too large; empty if it is not.
  [[nodiscard]] std::string refusal_of(const RunSize& size) const;

  const deck::Deck& deck_;
  const Communicator& ranks_;
  Resources resources_;
  Outlook outlook_;
  Expected expected_;
  std::optional<Indicators> indicators_;
  std::optional<MeshChoice> choice_;
  std::vector<double> dilutions_;
  const std::vector<Indicator>* latest_ = nullptr;
  int steps_ = 0;          ///< Judged on this mesh, or since a refinement was left out
  int since_coarser_ = 0;  ///< Steps since a change that could make cells larger
  bool is_limited_ = false;
  double horizon_ = 0;  ///< The mesh is ready for the disturbances up to then [s]
};

}  // namespace volute
