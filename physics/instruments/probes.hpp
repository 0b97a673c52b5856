#pragma once

#include <vector>

#include "physics/instruments/tape_voltage.hpp"

namespace volute {

/// A probe's site in the mesh.
struct PlacedSite {
  Vec3 position;
  int cell = -1;    ///< In the whole mesh, where the probe needs one
  AtNodes weights;  ///< Of that cell's nodes
  int pancake{};
  double turn{};
};

/// What a probe reads, and where.
struct Probe {
  enum class Quantity { field, temperature, voltage, loss, force, screening_field };
  enum class Component { magnitude, x, y, z, radial };

  Quantity quantity{};
  Component component{};
  bool inductive{};             ///< Whether a voltage takes in the change of flux
  int pancake{};                ///< From 1, if it reads a whole one
  PlacedSite site;              ///< Otherwise, of a field or a temperature
  std::vector<TapeSpan> spans;  ///< Otherwise, of a voltage
};

}  // namespace volute
