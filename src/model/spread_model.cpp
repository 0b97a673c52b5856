// Deals a model that the root has whole out to the ranks, one part at a time.
#include <algorithm>
#include <set>

#include "discretization/partition/bonds.hpp"
#include "discretization/partition/partition.hpp"
#include "src/model/model.hpp"
#include "src/model/roles.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

/// What a rank is sent. Its mesh's names and its numberings' counts go to all ranks alike.
struct Parcel {
  MeshPart part;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;

  /// Calls `visit` on each of its vectors.
  template <class Visit>
  void for_arrays(const Visit& visit) {
    Mesh& mesh = part.mesh;
    visit(mesh.points), visit(part.ids.nodes), visit(part.ids.cells), visit(part.ids.ranks);
    for (Block& block : mesh.blocks) visit(block.nodes);
    for (auto& set : mesh.side_sets) visit(set.second);
    for (auto& field : mesh.nodal_fields) visit(field.second);
    visit(magnetic.terms.start), visit(magnetic.terms.items), visit(thermal.of_cell);
    for (FieldNumbering* field : std::array<FieldNumbering*, 2>{&magnetic, &thermal})
      visit(field->slots), visit(field->single), visit(field->keys), visit(field->owners);
  }
};

/// Fills in the unknowns that a part uses or its rank owns, and rewrites those uses.
template <class ForUses>
void restrict_field(const FieldNumbering& whole, Groups<int>::Range owned, FieldNumbering& part,
                    const ForUses& for_uses) {
  std::vector<int> numbers(owned.begin(), owned.end());
  for_uses([&](int unknown) {
    if (unknown >= 0) numbers.push_back(unknown);
  });
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  for_uses([&](int& unknown) { unknown = unknown < 0 ? unknown : place_in(numbers, unknown); });
  for (const int number : numbers) {
    part.slots.push_back(whole.slots[number]);
    part.single.push_back(whole.single[number]);
    part.keys.push_back({number, 0});
    part.owners.push_back(whole.owners[number]);
  }
}

class Dealer {
 public:
  Dealer(Model& whole, int ranks) : whole_(whole), bonded_(bonded_nodes(*whole.topology)) {
    const Topology& topology = *whole.topology;
    whole.ids.ranks = ranks_of_cells(topology, ranks);
    assign_owners(whole.ids, whole.magnetic, whole.thermal);
    const auto by_rank = [&](const std::vector<int>& owners) {
      return group_by<int>(ranks, [&](const auto& add) {
        for (int k = 0; k < static_cast<int>(owners.size()); ++k) add(owners[k], k);
      });
    };
    cells_ = by_rank(whole.ids.ranks);
    fields_ = by_rank(whole.magnetic.owners);
    temperatures_ = by_rank(whole.thermal.owners);
    cells_at_ = group_by<int>(static_cast<int>(whole.mesh.points.size()), [&](const auto& add) {
      for (int c = 0; c < whole.cell_count; ++c) {
        for (int a = 0; a < node_count(topology.cells[c].type); ++a) add(topology.cells[c].nodes[a], c);
      }
    });
  }

  [[nodiscard]] Parcel parcel(int rank) const {
    std::vector<int> cells;
    std::vector<bool> is_taken(whole_.cell_count);
    const auto take_around = [&](int node) {
      for (const int c : cells_at_[node]) {
        if (!is_taken[c]) is_taken[c] = true, cells.push_back(c);
      }
    };
    std::set<int> bonds;
    for (const int own : cells_[rank]) {
      const Topology::Cell& cell = whole_.topology->cells[own];
      std::for_each_n(cell.nodes, node_count(cell.type), take_around);
      for (const SideRole& side : cell.sides) {
        if (side.surface == Surface::bond) bonds.insert(side.port);
      }
    }
    for (const auto& [bond, nodes] : bonded_) {
      if (bonds.count(bond) > 0) std::for_each(nodes.begin(), nodes.end(), take_around);
    }
    std::sort(cells.begin(), cells.end());
    Parcel parcel{part_of(whole_.mesh, cells, whole_.ids.ranks)};
    Groups<EdgeTerm>& terms = parcel.magnetic.terms;
    for (const int c : cells) {
      terms.items.insert(terms.items.end(), whole_.magnetic.terms[c].begin(), whole_.magnetic.terms[c].end());
      terms.close();
      if (whole_.thermal.size() > 0) parcel.thermal.of_cell.push_back(whole_.thermal.of_cell[c]);
    }
    restrict_field(whole_.magnetic, fields_[rank], parcel.magnetic, [&](const auto& use) {
      for (EdgeTerm& term : terms.items) use(term.unknown);
    });
    restrict_field(whole_.thermal, temperatures_[rank], parcel.thermal, [&](const auto& use) {
      for (auto& corners : parcel.thermal.of_cell) std::for_each(corners.begin(), corners.end(), use);
    });
    return parcel;
  }

 private:
  const Model& whole_;
  std::map<int, std::vector<int>> bonded_;
  Groups<int> cells_, fields_, temperatures_;  ///< By rank
  Groups<int> cells_at_;                       ///< By node
};

template <class Map>
void share_keys(const Communicator& ranks, Map& map) {
  auto entry = map.begin();
  for (std::size_t left = ranks.of_root(map.size()); left > 0; --left) {
    std::string name = ranks.is_root() ? entry++->first : "";
    ranks.broadcast(name);
    map.try_emplace(name);
  }
}

void share_names(const Communicator& ranks, Mesh& mesh) {
  mesh.blocks.resize(ranks.of_root(mesh.blocks.size()));
  for (Block& block : mesh.blocks) {
    ranks.broadcast(block.name);
    block.type = ranks.of_root(block.type);
  }
  share_keys(ranks, mesh.side_sets);
  share_keys(ranks, mesh.nodal_fields);
}

}  // namespace

std::optional<MagnetPlan> plan_of_root(const Communicator& ranks, std::optional<MagnetPlan> plan) {
  if (!ranks.of_root(plan.has_value())) return std::nullopt;
  const auto share = [&](auto&... numbers) { ((numbers = ranks.of_root(numbers)), ...); };
  MagnetPlan& all = ranks.is_root() ? *plan : plan.emplace();
  share(all.straight_length, all.terminal_thickness, all.lead_length, all.curved, all.air_cells, all.air_size,
        all.air_growth, all.strands, all.path);
  ranks.broadcast(all.plates);
  ranks.broadcast(all.planes);
  all.pancakes.resize(ranks.of_root(all.pancakes.size()));
  for (PancakePlan& each : all.pancakes) {
    share(each.turns, each.inner_radius, each.pitch, each.width, each.bottom, each.stack, each.joints, each.ends,
          each.overband, each.is_tapped);
    ranks.broadcast(each.layers);
    ranks.broadcast(each.levels);
  }
  return plan;
}

std::unique_ptr<Model> spread_model(const deck::Deck& deck, const Communicator& ranks, std::unique_ptr<Model> whole) {
  if (ranks.size() == 1) return whole;
  std::optional<Dealer> dealer;
  Parcel mine;
  on_root(ranks, [&] { mine = dealer.emplace(*whole, ranks.size()).parcel(0); });
  share_names(ranks, mine.part.mesh);
  for (int rank = 1; dealer && rank < ranks.size(); ++rank)
    dealer->parcel(rank).for_arrays([&](const auto& items) { ranks.send(items, rank); });
  if (!dealer) mine.for_arrays([&](auto& items) { ranks.receive(items, 0); });
  dealer.reset();

  std::unique_ptr<Model> model = whole ? std::move(whole) : std::make_unique<Model>();
  model->plan = plan_of_root(ranks, model->plan);
  model->cell_count = ranks.of_root(model->cell_count);
  model->size = ranks.of_root(model->size);
  ranks.broadcast(model->sectors);
  ranks.broadcast(model->signature);
  ranks.broadcast(model->windings.turns);
  ranks.broadcast(model->windings.effective_turns);
  model->placement.share(ranks);
  for (const auto count : {&MagneticNumbering::ports, &MagneticNumbering::port_amperes})
    mine.magnetic.*count = ranks.of_root(model->magnetic.*count);
  mine.magnetic.rings = ranks.of_root(model->magnetic.rings);
  mine.thermal.rings = ranks.of_root(model->thermal.rings);

  model->is_spread = true;
  model->topology.reset();
  if (ranks.is_root()) model->kept = std::make_shared<const Mesh>(std::move(model->mesh));
  model->mesh = std::move(mine.part.mesh);
  model->ids = std::move(mine.part.ids);
  model->magnetic = std::move(mine.magnetic);
  model->thermal = std::move(mine.thermal);
  on_each(ranks, [&] { model->topology = std::make_unique<Topology>(model->mesh, roles_of(deck, model->mesh), true); });
  return model;
}

}  // namespace volute
