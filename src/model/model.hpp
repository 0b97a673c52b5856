#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "discretization/mesher/sweep.hpp"
#include "discretization/partition/numbering.hpp"
#include "io/deck/deck.hpp"
#include "src/model/geometry.hpp"
#include "src/model/memory.hpp"
#include "src/model/placement.hpp"

namespace volute {

/// One rank's part of the mesh with its unknowns, and what all ranks know of the whole. The functions below make one.
struct Model {
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  // Of the whole
  std::optional<MagnetPlan> plan;  ///< Of a swept mesh that the deck makes, or of a file that holds just that
  int cell_count{};
  ProblemSize size;
  std::vector<double> sectors;    ///< Their sizes [turn]. None unless the mesh is swept
  std::vector<double> signature;  ///< A few numbers that change with the mesh
  WindingCounts windings;
  Placement placement;

  // Of the part
  Mesh mesh;
  PartIds ids;
  std::unique_ptr<Topology> topology;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;  ///< Empty in a magnetic run
  bool is_spread{};          ///< From a whole model. Each unknown's key then starts with its number there

  // On the root
  std::vector<std::string> warnings;  ///< On a mesh file. They have been printed
  std::vector<std::string> notes;     ///< On what was made of a file
  std::optional<SweptMesh> swept;     ///< One of these two gives the whole mesh, unless the part is that
  std::shared_ptr<const Mesh> kept;

  /// For files, on the root. It may refer to the model.
  [[nodiscard]] std::shared_ptr<const Mesh> whole_mesh() const;

  /// The notes and the warnings, as lines for the user.
  [[nodiscard]] std::vector<std::string> remarks() const;

  /// Frees the topology and the numberings.
  void keep_only_mesh();

  /// The last two stages of making one. The first throws MeshError; the second is collective, and throws InputError.
  void number_unknowns(const deck::Deck& deck, const AirTopology& air);
  void survey(const deck::Deck& deck, const Collectives& ranks);
};

// All of these throw InputError, and the collective ones on every rank.

/// On the deck's mesh, by one of the ways below. Collective.
std::unique_ptr<Model> model_of(const deck::Deck& deck, const Communicator& ranks);

/// Each rank sweeps only its own part of the cross-section. Collective.
std::unique_ptr<Model> swept_model(const deck::Deck& deck, const Communicator& ranks, const MagnetPlan& plan);

/// All on one rank, which generates or reads the deck's mesh and checks it.
std::unique_ptr<Model> whole_model(const deck::Deck& deck);
/// The same on the mesh of a plan, which is made unless it is `stored`.
std::unique_ptr<Model> whole_model(const deck::Deck& deck, std::optional<MagnetPlan> plan,
                                   std::optional<Mesh> stored = {});

/// The deck's own plan, if a glance at mesh.file does not rule out that it holds that mesh.
std::optional<MagnetPlan> likely_plan_of_file(const deck::Deck& deck);

/// Deals out the root's whole model. Collective.
std::unique_ptr<Model> spread_model(const deck::Deck& deck, const Communicator& ranks, std::unique_ptr<Model> whole);

/// Collective.
std::optional<MagnetPlan> plan_of_root(const Communicator& ranks, std::optional<MagnetPlan> plan);

CrossSection cross_section_of(const deck::Deck& deck, const MagnetPlan& plan);

/// Does work on a mesh, and tells its faults as those of mesh.file or of the keys that made it.
void as_mesh_input(const deck::Deck& deck, bool is_file, const std::function<void()>& work);

}  // namespace volute
