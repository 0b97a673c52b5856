#pragma once

#include "src/adaptation/mesh_error.hpp"
#include "src/adaptation/mesh_sizing.hpp"

namespace volute {

/// Says which mesh the next steps need. Every rank comes to the same answer. It refers to the deck, the ranks and a
/// model that has a plan.
class MeshChoice {
 public:
  MeshChoice(const deck::Deck& deck, const Model& model, const Collectives& ranks);

  /// For the heaters and defects that act between a time and a horizon.
  [[nodiscard]] std::optional<MagnetPlan> for_disturbances(double time, double horizon) const;

  /// What is known after a step.
  struct Evidence {
    const State& now;
    const Expected& expected;
    const std::vector<Indicator>& indicators;
    const ErrorTally& tally;
  };

  /// How readily the mesh changes.
  struct Temper {
    double patience = 1;   ///< An error asks for a change at this many times its share
    double eagerness = 1;  ///< 1 refines enough to last for a while, and 0 only what must be
    bool may_coarsen{};
  };

  /// After a step, if the errors ask for a finer mesh, or if a far coarser one would do. Collective.
  [[nodiscard]] std::optional<MagnetPlan> after(const Evidence& seen, double horizon, const Temper& temper) const;

  /// See ErrorTally::drive.
  [[nodiscard]] double drive_of(const State& state) const;

 private:
  /// A sector, a pancake's layer or its level: all the cells that one interval of a direction makes.
  struct Slab {
    int pancake{};  ///< From 0
    double from{}, to{};
  };

  void limit_near_disturbances(double time, double horizon, MeshSizing& sizing) const;
  /// Says whether the present cells are too large.
  bool limit_by_errors(Direction d, const Evidence& seen, const Temper& temper, MeshSizing& sizing) const;
  bool limit_at_fronts(const Evidence& seen, const Temper& temper, MeshSizing& sizing) const;
  bool limit_at_tip(const Evidence& seen, MeshSizing& sizing) const;
  void limit_by_flux(const Evidence& seen, double eagerness, MeshSizing& sizing) const;
  static Sizing& sizing_of(Direction direction, int pancake, MeshSizing& sizing);

  /// Over the ranks, in place.
  void sum(std::vector<double>& values) const { ranks_.sum(values.data(), static_cast<int>(values.size())); }
  void max(std::vector<double>& values) const { ranks_.max(values.data(), static_cast<int>(values.size())); }

  const deck::Deck& deck_;
  const Collectives& ranks_;
  const MagnetPlan& plan_;
  MagnetPlan start_;
  Freedom freedom_;
  std::array<std::vector<Slab>, 3> slabs_;    ///< By Direction
  std::vector<std::array<int, 3>> slabs_of_;  ///< By cell of this rank's part; -1 where it has none
  double full_current_, full_background_, first_background_;
  std::vector<std::pair<int, double>> full_coils_;  ///< The branch and the full current of each that a supply feeds
};

}  // namespace volute
