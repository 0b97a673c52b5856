#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "physics/winding/magnet.hpp"
#include "src/model/extent.hpp"
#include "src/model/fittings.hpp"
#include "src/model/mesh_warnings.hpp"
#include "src/model/windings.hpp"

namespace volute {
namespace {

/// Tells of each key once, where it first differs, since a stack may have a hundred pancakes.
class Differences {
 public:
  /// Lengths are in metres.
  void compare(const std::string& what, double found, const std::string& key, double given, double tolerance,
               const std::string& effect = "The run takes the mesh's, and `volute check` estimates from the deck's") {
    if (std::abs(found - given) > tolerance)
      add(key, fmt::format("{} is {:.5g} m, and {} gives {:.5g} m. {}.", what, found, key, given, effect));
  }

  void add(const std::string& key, const std::string& sentence) {
    if (keys_.insert(key).second) sentences_.push_back(sentence);
  }

  [[nodiscard]] const std::vector<std::string>& sentences() const { return sentences_; }

 private:
  std::set<std::string> keys_;
  std::vector<std::string> sentences_;
};

/// A mesh in the form that `volute mesh` writes, against the deck's `magnet`.
void compare_magnet(const deck::Deck& deck, const Topology& topology, Differences& differences) {
  const std::vector<deck::Pancake>& given = deck.pancakes;
  std::vector<Extent> bores(given.size()), heights(given.size());
  const PancakeFrame frame{0, 0, 0, 0, deck.magnet.straight_length / 2, 0, 0, ConvexPath(deck.path)};
  Extent terminal_radii, terminal_heights;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (!is_thermal(cell.region) || topology.is_fitting(cell)) continue;
    const CellLayers layers = topology.layers(c);
    for (int a = 0; a < node_count(cell.type); ++a) {
      const auto [x, y, z] = topology.mesh.points[cell.nodes[a]];
      const double radius = frame.radius_of({x, y, z});
      if (!is_winding(cell.region)) {
        terminal_radii.add(radius);
        terminal_heights.add(z);
        continue;
      }
      const int p = cell.pancake - 1;
      heights[p].add(z);
      if (layers.layer[a] < 0.5) bores[p].add(radius - (layers.layer[a] + layers.angle[a]) * given[p].pitch);
    }
  }

  Extent all_bores, all_heights, stack, given_stack;
  bool same_shape = true;
  for (std::size_t p = 0; p < given.size(); ++p) {
    const deck::Pancake& pancake = given[p];
    const auto key = [&](const char* name, bool graded) {
      if (pancake.stack > 0) return fmt::format("{} in magnet.nested", name);
      return graded ? fmt::format("{} in magnet.graded", name) : fmt::format("magnet.{}", name);
    };
    if (bores[p].size() > 1e-3 * pancake.inner_radius) {
      same_shape = false;
      differences.add("shape", fmt::format("the bore of pancake {} has another shape or centre than "
                                           "magnet.inner_radius and magnet.straight_length give. The run takes the "
                                           "mesh's, and `volute check` estimates from the deck's.",
                                           p + 1));
    } else {
      differences.compare(fmt::format("the inner radius of pancake {}", p + 1), bores[p].middle(),
                          key("inner_radius", pancake.inner_radius != deck.magnet.inner_radius), pancake.inner_radius,
                          1e-3 * pancake.inner_radius);
    }
    if (p > 0 && given[p - 1].stack == pancake.stack) {
      const double gap = pancake.bottom - given[p - 1].bottom - given[p - 1].width;
      differences.compare(fmt::format("the gap above pancake {}", p), heights[p].low - heights[p - 1].high,
                          key("gap", std::abs(gap - deck.magnet.gap) > 1e-9 * gap), gap, 1e-3 * pancake.width);
    }
    all_bores.add(bores[p].low);
    for (const double z : {heights[p].low, heights[p].high}) all_heights.add(z), stack.add(z);
    for (const double z : {pancake.bottom, pancake.bottom + pancake.width}) given_stack.add(z);
    if (p + 1 < given.size() && given[p + 1].stack == pancake.stack) continue;
    differences.compare(fmt::format("z at the middle of stack {}", pancake.stack + 1), stack.middle(),
                        pancake.stack > 0 ? "offset in magnet.nested" : "magnet",
                        std::abs(given_stack.middle()) < 1e-12 ? 0 : given_stack.middle(), 1e-3 * pancake.width);
    stack = given_stack = {};
  }

  if (terminal_radii.size() < 0 || has_terminals(deck, deck::TerminalKind::tape)) return;
  const deck::Terminals& terminals = deck.magnet.terminals;
  if (same_shape) {
    differences.compare("the inner ring's thickness", all_bores.low - terminal_radii.low, "magnet.terminals.thickness",
                        terminals.thickness, 1e-2 * terminals.thickness);
  }
  differences.compare("the leads' length", terminal_heights.high - all_heights.high, "magnet.terminals.lead_length",
                      terminals.lead_length, 1e-2 * terminals.lead_length);
}

/// The windings of a mesh with roles, against their tapes, whose sizes turn a critical current into its density.
void compare_tapes(const deck::Deck& deck, const Topology& topology, Differences& differences) {
  struct Winding {
    const deck::BlockUse* use{};
    Extent layers, heights;
    double pitches = 0, cells = 0;
    bool upright = true;  ///< Its tape's width lies along z
  };
  std::map<int, Winding> windings;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (!is_winding(cell.region)) continue;
    Winding& winding = windings[cell.pancake];
    const deck::BlockUse& use = std::next(deck.mesh.blocks.begin(), topology.roles.blocks[cell.block].part)->second;
    if (winding.use == nullptr) winding.use = &use;
    const CellLayers layers = topology.layers(c);
    for (int a = 0; a < node_count(cell.type); ++a) winding.layers.add(layers.layer[a]);
    if (use.tape != winding.use->tape) continue;
    for (int a = 0; a < node_count(cell.type); ++a) winding.heights.add(topology.mesh.points[cell.nodes[a]][2]);
    const Vec3 gradient = layer_gradient(topology, c, layers);
    winding.upright = winding.upright && (use.spiral || std::abs(gradient.z) < 0.1 * norm(gradient));
    winding.pitches += 1 / norm(gradient);
    ++winding.cells;
  }
  for (const auto& [pancake, winding] : windings) {
    const deck::Tape& tape = deck.tape_named(winding.use->tape);
    const std::string key = deck::tape_key(winding.use->tape);
    const std::string effect = "Its turns then have another critical current than the tape";
    if (winding.upright) {
      differences.compare(fmt::format("the height of pancake {}", pancake), winding.heights.size(), key + ".width",
                          tape.width, 1e-2 * tape.width, effect);
    }
    // Flat cells shorten it, by 8 % in an octagon.
    if (!winding.use->spiral) {
      differences.compare(fmt::format("the mean pitch of pancake {}", pancake), winding.pitches / winding.cells,
                          key + ".layers", tape.thickness(), 0.1 * tape.thickness(), effect);
    }
    if (winding.layers.low < 1) continue;
    differences.add("layer",
                    fmt::format("pancake {} begins at turn {:.4g}, not 0, so its turns are miscounted. Check "
                                "its {} under mesh.blocks.",
                                pancake, winding.layers.low, winding.use->spiral ? "spiral.inner_radius" : "layer"));
  }
}

}  // namespace

std::vector<std::string> size_warnings(const deck::Deck& deck, const Topology& topology) {
  Differences differences;
  (deck.mesh.has_roles ? compare_tapes : compare_magnet)(deck, topology, differences);
  return differences.sentences();
}

}  // namespace volute
