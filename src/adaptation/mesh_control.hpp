#pragma once

#include <memory>

#include "src/adaptation/mesh_choice.hpp"
#include "src/model/resources.hpp"

namespace volute {

/// The root's part in a mesh that follows the solution: it judges each step, and makes the next model when one is due.
/// It refers to the deck.
class MeshControl {
 public:
  MeshControl(const deck::Deck& deck, const Resources& resources) : deck_(deck), resources_(resources) {}

  /// Goes over to a model. Unless that can change, it need not outlive this call.
  void follow(const WholeModel& model);

  /// Takes in the cells of all ranks at the latest state.
  void judge(const std::vector<CellSample>& samples, const History& history, ErrorTally& tally);

  struct Change {
    std::unique_ptr<WholeModel> model;  ///< Null if the mesh stays
    LinearMethod method;
    std::string warning;  ///< If a refinement was left out
  };
  [[nodiscard]] Change next_model(const RunState& run, const ErrorTally& tally, bool at_corner);

 private:
  [[nodiscard]] std::string refusal_of(const MagnetPlan& plan) const;

  const deck::Deck& deck_;
  Resources resources_;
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
