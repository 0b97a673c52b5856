#pragma once

#include <memory>
#include <string>
#include <vector>

#include "discretization/partition/numbering.hpp"
#include "io/deck/deck.hpp"
#include "src/model/memory.hpp"
#include "src/model/windings.hpp"

namespace volute {

/// The whole mesh with its unknowns. Only the root holds one, and only during set-up.
struct WholeModel {
  /// Generates or reads the mesh, which takes the same path from there. Throws InputError.
  explicit WholeModel(const deck::Deck& deck);
  WholeModel(const WholeModel&) = delete;
  WholeModel& operator=(const WholeModel&) = delete;

  [[nodiscard]] ProblemSize size() const { return {1.0 * magnetic.size(), 1.0 * thermal.size()}; }

  Mesh mesh;
  std::unique_ptr<Topology> topology;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;  ///< Empty in a magnetic run
  WindingCounts windings;
  std::vector<std::string> notes;  ///< On what was made of a mesh file
};

}  // namespace volute
