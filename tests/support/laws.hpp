#pragma once

#include <cmath>

#include "physics/materials/material.hpp"
#include "physics/winding/magnet.hpp"

namespace volute::test {

inline Solid constant_solid(const SolidProperties& properties, double heat_capacity) {
  return {[=](double, double) { return properties; }, [=](double) { return heat_capacity; }};
}

inline Solid constant_solid(double resistivity, double conductivity, double heat_capacity) {
  return constant_solid({resistivity, resistivity, conductivity, conductivity, conductivity}, heat_capacity);
}

/// An uncooled magnet at 77 K, of a 4 mm tape that carries 100 A.
inline MagnetLaws laws_with(const Solid& tape, const Solid& terminal) {
  MagnetLaws laws;
  laws.solids = SolidTable({terminal, tape});
  laws.shapes[0] = {CriticalCurrent::Law::constant, 100};
  laws.parts = {{}, {1, 0, 1 / 4e-3, 30, 1e-4, {1e-9, 2e3}}};
  laws.terminal_contact = {3e-9, 7e3};
  laws.initial_temperature = 77;
  return laws;
}

/// Conducts alike at all temperatures.
inline Solid with_capacity_of(const char* material, double conductivity) {
  Solid solid = constant_solid(1, conductivity, 1);
  solid.heat_capacity = builtin_material(material, 100).heat_capacity;
  return solid;
}

inline MagnetLaws cold_laws() {
  MagnetLaws laws = laws_with(with_capacity_of("hastelloy", 5), with_capacity_of("copper", 50));
  laws.initial_temperature = 4;
  return laws;
}

/// Solves jc (E / ec)^(1 / n) + sigma E = j by bisection of log E.
inline double shared_field(double j, double jc, double sigma, double ec, double n) {
  if (j == 0) return 0;
  double low = -700, high = 100;
  for (int halving = 0; halving < 80; ++halving) {
    const double middle = (low + high) / 2;
    (jc * std::exp(middle / n) + sigma * ec * std::exp(middle) < j ? low : high) = middle;
  }
  return ec * std::exp(low);
}

}  // namespace volute::test
