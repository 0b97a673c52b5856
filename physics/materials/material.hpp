#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace volute {

/// An isotropic material in its normal state, for the host. T is in K and B, a magnitude, in T.
struct Material {
  std::function<double(double T, double B)> resistivity;   ///< [Ohm m]
  std::function<double(double T, double B)> conductivity;  ///< Thermal [W/m/K]
  std::function<double(double T)> heat_capacity;           ///< [J/m^3/K]
};

/// Pairs of (T, value), by increasing T.
using Rows = std::vector<std::array<double, 2>>;

/// The names that builtin_material() knows.
std::vector<std::string> builtin_material_names();

/// A material of docs/materials.md, finite and positive from 1 to 1000 K and up to 100 T. The residual resistance
/// ratio counts for copper, silver, tin and indium only.
/// Throws std::invalid_argument for an unknown name, or if one of those four has rrr <= 1.
Material builtin_material(const std::string& name, double rrr);

/// The coldest and the warmest temperature of the data behind a built-in material. It is extrapolated outside them.
std::array<double, 2> builtin_range(const std::string& name);

/// A material that ignores the field. Each law is linear between its rows and held outside them, so one row is a
/// constant. Throws std::invalid_argument unless each has a row, increasing temperatures and positive values.
Material tabulated_material(Rows resistivity, Rows conductivity, Rows heat_capacity);

}  // namespace volute
