#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "physics/materials/material.hpp"

namespace volute {

/// Diagonal tensors in the tape's frame: across is its normal, along its length, axial its width.
struct SolidProperties {
  double rho_across;  ///< [Ohm m]
  double rho_along;   ///< Of the normal layers only, referred to the whole section; also the axial one [Ohm m]
  double k_across;    ///< [W/m/K]
  double k_along;     ///< [W/m/K]
  double k_axial;     ///< [W/m/K]
};

/// What fills a cell: one material, or a homogenised tape. For the host; kernels use a SolidTable.
struct Solid {
  std::function<SolidProperties(double T, double B)> properties;
  std::function<double(double T)> heat_capacity;  ///< [J/m^3/K]
};

struct TapeLayer {
  Material material;
  double thickness;      ///< [m]
  bool superconducting;  ///< Adds no resistance across the tape and carries no normal current along it
};

Solid isotropic_solid(Material material);

/// Homogenises a stack of layers between two edge shunts, which together take `shunt_fraction` of the tape's width.
/// The fraction is ignored without a shunt. Throws std::invalid_argument unless every thickness is positive, one
/// layer at least is normal, and the fraction is in [0, 1).
Solid tape_solid(const std::vector<TapeLayer>& layers, const std::optional<Material>& shunt, double shunt_fraction);

/// A tape with a strip wound in beside it, which takes `fraction` of their thickness together. An insulating strip is
/// left out of the resistivity across, since an insulated winding lets no current go that way.
Solid co_wound_solid(const Solid& tape, const Material& strip, double fraction, bool insulating);

/// What stands in the mesh for a solid that is `factor` times as thick across. Below 1, the rest is void.
Solid squeezed_solid(const Solid& solid, double factor);

}  // namespace volute
