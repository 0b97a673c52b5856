// A generated mesh, of which no rank has more than its own part and the cross-section.
#include "discretization/partition/cell_records.hpp"
#include "discretization/partition/partition.hpp"
#include "discretization/partition/skeleton_cuts.hpp"
#include "src/model/model.hpp"
#include "src/model/roles.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {

std::unique_ptr<Model> swept_model(const deck::Deck& deck, const Communicator& ranks, const MagnetPlan& plan) {
  const auto on_all = [&](const std::function<void()>& work) {
    on_each(ranks, [&] { as_mesh_input(deck, false, work); });
  };
  CrossSection section;
  on_all([&] {
    if (ranks.is_root()) section = cross_section_of(deck, plan);
  });
  ranks.broadcast(section.nodes);
  ranks.broadcast(section.quads);
  ranks.broadcast(section.triangles);
  SweptMesh swept(plan, std::move(section));
  const SweptMesh skeleton = swept.skeleton();

  // The root shares the patches out while the last rank finds the cuts.
  const int last = ranks.size() - 1;
  std::vector<int> patch_ranks;
  SkeletonCuts cuts;
  on_all([&] {
    if (ranks.is_root())
      patch_ranks = ranks_of_patches(swept.section, static_cast<int>(swept.path.size()), ranks.size());
    if (ranks.rank() != last) return;
    const Mesh mesh = skeleton.whole();
    cuts = cuts_of(Topology(mesh, roles_of(deck, mesh)));
  });
  std::vector<int> counts{cuts.ports, cuts.free_cuts};
  ranks.broadcast(patch_ranks);
  ranks.broadcast(counts, last);
  ranks.broadcast(cuts.pinned_nodes, last);
  ranks.broadcast(cuts.crossings, last);
  cuts.ports = counts[0];
  cuts.free_cuts = counts[1];

  auto model = std::make_unique<Model>();
  model->plan = plan;
  model->windings = windings_of(plan);
  for (std::size_t k = 0; k < plan.planes.size(); ++k)
    model->sectors.push_back((k + 1 < plan.planes.size() ? plan.planes[k + 1] : 1) - plan.planes[k]);
  on_all([&] {
    MeshPart part = swept.part(patch_ranks, ranks.rank());
    model->mesh = std::move(part.mesh);
    model->ids = std::move(part.ids);
    model->topology = std::make_unique<Topology>(model->mesh, roles_of(deck, model->mesh), ranks.size() > 1);
    check_cells(*model->topology);
    model->number_unknowns(deck, air_of_part(*model->topology, model->ids, swept, skeleton, cuts));
  });
  model->survey(deck, ranks);
  if (ranks.is_root() && ranks.size() > 1) model->swept = std::move(swept);
  return model;
}

}  // namespace volute
