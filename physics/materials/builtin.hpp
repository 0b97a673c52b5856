#pragma once

#include "physics/materials/curves.hpp"
#include "physics/materials/material.hpp"

/// The laws behind builtin_material(). docs/materials.md has their sources and ranges.
namespace volute::builtin {

// Pure metals, whose transport in the cold is set by the residual resistance ratio, rho(273 K) / rho(4 K) > 1.
Material copper(double rrr);
Material silver(double rrr);
Material tin(double rrr);
Material indium(double rrr);

/// [J/kg/K]; brass borrows it.
curves::Curve copper_specific_heat();

// Alloys and compounds.
Material rebco();
Material hastelloy();
Material solder();
Material stainless_steel();
Material aluminium();
Material brass();
Material kapton();
Material g10();
Material aluminium_1100();
Material g10_warp();

}  // namespace volute::builtin
