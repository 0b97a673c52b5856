#pragma once

// What each cell is too large to show. docs/theory/mesh_errors.md has the reasons.

#include <array>
#include <vector>

#include "physics/instruments/cell_samples.hpp"
#include "src/model/model.hpp"

namespace volute {

/// The directions of a winding, in the order of the tape's frame.
enum Direction { across_turns, along_tape, over_width };
using ByDirection = std::array<double, 3>;

/// Of one cell at one time.
struct Indicator {
  int cell{};            ///< In its rank's part of the mesh
  ByDirection rise{};    ///< Its error in the peak temperature [K]
  ByDirection loss{};    ///< In the loss of the winding and its contacts [W]
  double mean_rise{};    ///< [K]
  double rise_across{};  ///< The change in T over its thickness, by the slope to its neighbours [K]
  double load{};         ///< Its current over that of saturation, up to 1
  double screening{};    ///< In the screening field, with its sign [T]
  /// At the tape's edges: its hoop stress, and what that would be if the flux had passed through it [Pa].
  double stress{}, saturated_stress{};
  bool is_resolved{};

  /// A resolved turn has no error across the turns. Its figures there are what a bundle of its size would have.
  [[nodiscard]] bool is_real(int direction) const { return direction != across_turns || !is_resolved; }
};

/// Of one rank's own cells. It keeps what it needs of the model, and refers to the ranks.
class Indicators {
 public:
  Indicators(const Model& model, const Collectives& ranks);

  /// Of each cell that carries heat. The loss that the width misses is known from the second call on. `peak` is
  /// the highest rise so far [K]. Collective.
  const std::vector<Indicator>& update(const std::vector<CellSample>& samples, double time, double peak);

 private:
  struct Neighbour {
    int place = -1;                ///< Among the sites. A side with none is a mirror for heat
    float reach{}, other_reach{};  ///< From the two cells' centres to the side [m]
    Direction direction{};
  };
  struct Site {
    CellType type{};
    Region region{};
    bool in_seam{};
    std::array<Neighbour, max_sides> sides;
    double volume{};
    double height{}, depth{}, width{};  ///< In a winding: its own, from the nearer edge to its far face, and the tape's
    double radius{};                    ///< 0 where the tape runs straight
    double lever{};                     ///< The screening field of a magnetisation across the tape [T / (A/m)]
    double b_before{};
  };

  static Site site_of(const Model& model, int cell);
  void judge_temperature(int place, double peak);
  void judge_loss(int place);
  void judge_screening(int place, double interval);

  const Collectives& ranks_;
  int strands_, own_count_ = 0;
  std::vector<int> ids_;  ///< By site: its cell in the whole mesh. The rank's own come first, and then their neighbours
  Groups<int> wanted_by_;  ///< By rank: the own sites that its cells lie beside
  std::vector<Site> sites_;
  std::vector<CellSample> samples_;
  std::vector<Indicator> indicators_;
  double time_ = HUGE_VAL;
};

}  // namespace volute
