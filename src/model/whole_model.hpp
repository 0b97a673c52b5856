#pragma once

#include <memory>
#include <vector>

#include "discretization/partition/numbering.hpp"
#include "io/deck/deck.hpp"
#include "src/model/memory.hpp"
#include "src/model/placement.hpp"

namespace volute {

/// The whole mesh with its unknowns. Only the root holds one, and only during set-up.
struct WholeModel {
  /// Generates or reads the mesh, which takes the same path from there.
  /// Throws InputError.
  /// `stored` holds the mesh that the deck made before.
  explicit WholeModel(const deck::Deck& deck, const std::filesystem::path& stored = {});
  WholeModel(const WholeModel&) = delete;
  WholeModel& operator=(const WholeModel&) = delete;

  [[nodiscard]] ProblemSize size() const { return {1.0 * magnetic.size(), 1.0 * thermal.size()}; }

  /// The notes and the warnings, as lines for the user.
  [[nodiscard]] std::vector<std::string> remarks() const;

  Mesh mesh;
  std::unique_ptr<Topology> topology;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;  ///< Empty in a magnetic run
  WindingCounts windings;
  Placement placement;
  std::vector<std::string> warnings;  ///< On a mesh file. They have been printed
  std::vector<std::string> notes;     ///< On what was made of a file
};

}  // namespace volute
