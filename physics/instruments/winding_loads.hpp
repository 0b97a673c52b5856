#pragma once

#include <vector>

#include "discretization/core/collectives.hpp"
#include "physics/instruments/solution.hpp"
#include "physics/magnetic/conductors.hpp"

// The Lorentz force on the windings, and the hoop stress J B r that it gives a turn that bears its own load.
namespace volute {

/// Integrals over a winding cell. Inside it the hoop stress is taken as linear in the layer coordinate.
struct CellLoads {
  Vec3 force;                  ///< [N]
  double screening_field{};    ///< At the origin, along z: of J less its mean over the tape's width [T]
  double azimuthal_current{};  ///< Its share of the mean current around the pancake's turns [A]
  double bent_volume{};        ///< Where the tape does not run straight [m^3]
  double stress{}, slope{};    ///< At the layer coordinate `middle` [Pa], and the change per turn
  double middle{};
  double axial_field{};  ///< Its mean [T]
  double turning{};      ///< Of the current around the bend, times the radius [A m^2]

  KOKKOS_INLINE_FUNCTION double stress_in(double turn) const { return stress + slope * (turn + 0.5 - middle); }
};

class WindingLoads {
 public:
  WindingLoads(const Cells& cells, const std::vector<PancakeFrame>& frames);

  /// By conductor cell, and zero outside windings. The next call overwrites them.
  [[nodiscard]] Array<CellLoads> of(const Conductors& conductors, const Solution& solution) const;

  [[nodiscard]] const Array<CellLoads>& latest() const { return loads_; }

  /// What a cell's loads need of its place. Public because nvcc refuses a View of a private type.
  struct Levers {
    Vec3Of<AtPoints> across;                   ///< The tape's normal
    AtPoints outward_x, outward_y;             ///< From the centre of the bend; zero where the tape runs straight
    Modes azimuthal_current, screening_field;  ///< For an ampere in each mode
    double bent_volume{}, middle{};
    double exact = 1;  ///< On the force across the axis
  };

 private:
  Array<Levers> levers_;
  Array<CellLoads> loads_;
};

/// The hoop stress of one physical turn [Pa].
struct TurnStress {
  int pancake{}, turn{};
  double mean{}, peak = -HUGE_VAL;  ///< The peak stays so where the turn has no bent tape
  bool is_bent{};
};

/// Shares the cells' hoop stresses out among the physical turns that they hold.
class TurnStresses {
 public:
  TurnStresses(const Subdomain& subdomain, const std::vector<PancakeFrame>& frames);

  /// Of every turn, pancake by pancake, on every rank.
  [[nodiscard]] std::vector<TurnStress> of(const Array<CellLoads>& loads, const Collectives& ranks,
                                           bool with_peaks) const;

 private:
  struct Share {
    int row;
    double part;  ///< Of the cell's volume
  };

  std::vector<TurnStress> rows_;
  Groups<Share> shares_;      ///< By span of turns, of which there are far fewer than cells
  std::vector<int> span_of_;  ///< By conductor cell; -1 outside windings
};

}  // namespace volute
