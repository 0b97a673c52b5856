#include "src/simulation/stored_fields.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "discretization/partition/mesh_fields.hpp"

namespace volute {
namespace {

using Reals = std::vector<double>;
using Counts = std::vector<int>;

bool agree(const Reals& was, const Reals& now) {
  return std::equal(was.begin(), was.end(), now.begin(), now.end(),
                    [](double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(a); });
}

/// Of an array that has `size` values for each step.
Reals at_step(const Checkpoint& checkpoint, const char* name, std::size_t step, std::size_t size) {
  const auto& all = checkpoint.get<Reals>(name);
  if (all.size() != checkpoint.get<Reals>("time").size() * size) throw MeshError("the arrays are of another mesh");
  return {all.data() + step * size, all.data() + (step + 1) * size};
}

/// The stored edges as the model's own sites, each the way round that it was stored.
std::vector<EdgeSite> find_edges(const Counts& nodes, const std::vector<EdgeSite>& sites, int node_count,
                                 Reals& senses) {
  const Groups<int> by_node = group_by<int>(node_count, [&](const auto& add) {
    for (int e = 0; e < static_cast<int>(sites.size()); ++e) add(std::min(sites[e].nodes[0], sites[e].nodes[1]), e);
  });
  std::vector<EdgeSite> found;
  for (std::size_t k = 0; k + 1 < nodes.size(); k += 2) {
    const int tail = nodes[k] - 1, head = nodes[k + 1] - 1, least = std::min(tail, head);
    if (least < 0 || least >= node_count) break;
    for (const int e : by_node[least]) {
      if (sites[e].nodes[0] + sites[e].nodes[1] != tail + head) continue;
      found.push_back(sites[e]);
      senses.push_back(sites[e].nodes[0] == tail ? 1 : -1);
    }
  }
  if (found.size() != sites.size() || 2 * found.size() != nodes.size())
    throw MeshError("the edges are of another mesh");
  return found;
}

std::vector<NumberedFields> from_mesh_values(const Checkpoint& checkpoint, const Model& model) {
  if (!agree(checkpoint.get<Reals>("mesh_signature"), model.signature)) throw MeshError("the mesh is another");
  Reals senses;
  const EdgeCirculations edges(
      model.magnetic, find_edges(checkpoint.get<Counts>("edge_nodes"), sites_of(*model.topology, model.thermal).edges,
                                 static_cast<int>(model.mesh.points.size()), senses));
  const auto &cells = checkpoint.get<Counts>("temperature_cell"),
             &corners = checkpoint.get<Counts>("temperature_corner");
  std::vector<NumberedFields> steps(checkpoint.get<Reals>("time").size());
  for (std::size_t k = 0; k < steps.size(); ++k) {
    Reals circulations = at_step(checkpoint, "circulation", k, senses.size());
    std::transform(senses.begin(), senses.end(), circulations.begin(), circulations.begin(), std::multiplies<>());
    steps[k].unknowns = edges.unknowns_for(circulations, at_step(checkpoint, "port_current", k, model.magnetic.ports));
    const Reals rises = at_step(checkpoint, "temperature_rise", k, cells.size());
    Reals& rise = steps[k].rise = Reals(model.thermal.size(), NAN);
    for (std::size_t site = 0; site < cells.size(); ++site)
      rise.at(model.thermal.of_cell.at(cells[site] - 1).at(corners.at(site) - 1)) = rises[site];
    if (std::any_of(rise.begin(), rise.end(), [](double value) { return std::isnan(value); }))
      throw MeshError("the temperatures are of another mesh");
  }
  return steps;
}

/// Format 1 holds the unknowns themselves, so it needs the numbering of its own release. The hash shows that this is
/// it.
std::vector<NumberedFields> from_format_1(const Checkpoint& checkpoint, const Model& model) {
  const MagneticNumbering old =
      number_magnetic(*model.topology, analyse_air(*model.topology, Inlets::as_one_port), [](int) { return false; });
  std::uint32_t hash = 0;
  const auto mix = [&](int value) { hash = 31 * hash + static_cast<std::uint32_t>(value); };
  for (const EdgeTerm& term : old.terms.items) mix(term.unknown), mix(term.plus), mix(term.minus);
  for (const auto& cell : model.thermal.of_cell) std::for_each(cell.begin(), cell.end(), mix);
  if (!agree(checkpoint.get<Reals>("format_1_numbering"),
             {1.0 * old.size(), 1.0 * model.thermal.size(), 1.0 * hash, model.signature[2]}))
    throw MeshError("the mesh is another");

  const std::vector<EdgeSite> sites = sites_of(*model.topology, model.thermal).edges;
  const EdgeCirculations then(old, sites), now(model.magnetic, sites);
  std::vector<NumberedFields> steps;
  for (const double current : checkpoint.get<Reals>("current")) {
    const Reals circulations = then.of(at_step(checkpoint, "format_1_unknowns", steps.size(), old.size()), {current});
    steps.push_back({now.unknowns_for(circulations, Reals(model.magnetic.ports, current)),
                     at_step(checkpoint, "format_1_rise", steps.size(), model.thermal.size())});
  }
  return steps;
}

}  // namespace

// Nodes, cells and corners count from 1, as in Exodus.
void store_fields(const History& history, const Systems& systems, Checkpoint& checkpoint) {
  const Communicator& ranks = systems.ranks;
  Counts nodes, cells, corners;
  for (const EdgeSite& site : to_host(systems.edge_sites))
    nodes.insert(nodes.end(), {site.nodes[0] + 1, site.nodes[1] + 1});
  for (const CornerSite& site : to_host(systems.corner_sites)) {
    cells.push_back(site.whole_cell + 1);
    corners.push_back(site.corner + 1);
  }
  nodes = ranks.gather(nodes);
  cells = ranks.gather(cells);
  const std::pair<std::string, std::size_t> step{"step", history.size()}, edge{"edge", nodes.size() / 2},
      temperature{"temperature", cells.size()};
  Reals circulations, rises;
  circulations.reserve(step.second * edge.second);
  const auto append = [&](Reals& all, const Reals& mine) {
    const Reals whole = ranks.gather(mine);
    all.insert(all.end(), whole.begin(), whole.end());
  };
  for (const State& state : history) {
    append(circulations, sample(systems.cells, systems.edge_sites, state.h));
    append(rises, sample(systems.cells, systems.corner_sites, state.rise));
  }
  checkpoint.put("edge_nodes", std::move(nodes), "", {edge, {"end", 2}});
  checkpoint.put("circulation", std::move(circulations), "A", {step, edge});
  checkpoint.put("temperature_cell", std::move(cells), "", {temperature});
  checkpoint.put("temperature_corner", ranks.gather(corners), "", {temperature});
  checkpoint.put("temperature_rise", std::move(rises), "K", {step, temperature});
}

bool is_field(const std::string& name) {
  static const std::set<std::string> names{"edge_nodes",         "circulation",      "temperature_cell",
                                           "temperature_corner", "temperature_rise", "format_1_unknowns",
                                           "format_1_rise"};
  return names.count(name) > 0 || name.rfind("mesh.", 0) == 0;
}

std::optional<std::vector<NumberedFields>> restore_fields(const Checkpoint& checkpoint, const Model& model) try {
  return checkpoint.variables.count("format_1_numbering") > 0 ? from_format_1(checkpoint, model)
                                                              : from_mesh_values(checkpoint, model);
} catch (const MeshError&) {
  return std::nullopt;
} catch (const std::out_of_range&) {
  return std::nullopt;
}

}  // namespace volute
