#pragma once

#include <vector>

#include "discretization/fem/subdomain.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// A node's share of one solid [m^3].
struct Filling {
  int solid{};
  double volume{};
  double initial_enthalpy{};  ///< [J/m^3]
};

/// What is lumped at a node.
struct Lump {
  int first{}, last{};  ///< Its range among the fillings
  double bore_area{}, face_area{}, rim_area{};
  int rim_part{};         ///< The plate whose rim that is
  double cooler_share{};  ///< Of the cryocooler
};

/// Gives each thermal unknown its share of the volumes and the cooled surfaces, of all cells or the regular ones.
/// Appends the fillings that the lumps refer to.
std::vector<Lump> lump_at_nodes(const Subdomain& subdomain, const MagnetLaws& laws, bool regular_only,
                                std::vector<Filling>& fillings);

}  // namespace volute
