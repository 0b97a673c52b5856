#pragma once

#include <memory>
#include <vector>

#include "discretization/partition/numbering.hpp"
#include "io/deck/deck.hpp"
#include "src/model/geometry.hpp"
#include "src/model/memory.hpp"
#include "src/model/placement.hpp"

namespace volute {

/// The whole mesh with its unknowns. Only the root holds one.
struct WholeModel {
  /// Generates or reads the mesh, which takes the same path from there. Both throw InputError.
  explicit WholeModel(const deck::Deck& deck);
  /// On the mesh of a plan, which is made unless it is `stored`.
  WholeModel(const deck::Deck& deck, std::optional<MagnetPlan> of_plan, std::optional<Mesh> stored = {});
  WholeModel(const WholeModel&) = delete;
  WholeModel& operator=(const WholeModel&) = delete;

  [[nodiscard]] ProblemSize size() const { return {1.0 * magnetic.size(), 1.0 * thermal.size()}; }

  /// The notes and the warnings, as lines for the user.
  [[nodiscard]] std::vector<std::string> remarks() const;

  /// Frees the topology and the numberings.
  void keep_only_mesh();

  std::optional<MagnetPlan> plan;  ///< Of a swept mesh that the deck makes, or of a file that holds just that
  Mesh mesh;
  std::unique_ptr<Topology> topology;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;  ///< Empty in a magnetic run
  WindingCounts windings;
  Placement placement;
  std::vector<std::string> warnings;  ///< On a mesh file. They have been printed
  std::vector<std::string> notes;     ///< On what was made of a file

 private:
  void build(const deck::Deck& deck, bool reads_file, std::optional<Mesh> stored);
};

}  // namespace volute
