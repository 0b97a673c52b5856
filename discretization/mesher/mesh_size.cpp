#include "discretization/mesher/mesh_size.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"
#include "discretization/mesher/layout.hpp"

namespace volute {
namespace {

/// What the cross-section has before Gmsh fills its air.
struct SectionCounts {
  double quads{};
  double split{};            ///< Quadrilaterals of resolved turns
  double caps{};             ///< Triangles on resolved turns
  double conductor_edges{};  ///< Between conductors and air
  double far_edges{}, axis_edges{};
  double temperatures{};
};

SectionCounts count_section(const MagnetPlan& plan, const Layout& layout) {
  constexpr int across = Layout::ring_cells;
  const auto cells_between = [&](PlanePoint from, PlanePoint to) {
    return static_cast<double>(layout.divide(from, to).size());
  };
  SectionCounts counts;
  const auto add_tube = [&](const Layout::Ring& ring, double from, double to, bool thermal) {
    const double steps = cells_between({ring.tube_edge, from}, {ring.tube_edge, to});
    counts.quads += across * steps;
    counts.conductor_edges += 2 * steps;
    if (thermal) counts.temperatures += (across + 1) * steps;
  };
  const auto add_lead = [&](const Layout::Ring& ring, double from, double up) {
    add_tube(ring, from, from + up * plan.lead_length, true);
    add_tube(ring, from + up * plan.lead_length, up * layout.far_height, false);
  };
  for (std::size_t p = 0; p < plan.pancakes.size(); ++p) {
    const Layout::Pancake& place = layout.pancakes[p];
    const std::vector<EffectiveTurn>& layers = plan.pancakes[p].layers;
    const double axial = static_cast<double>(plan.pancakes[p].levels.size()) - 1;
    double columns = static_cast<double>(layers.size()), contacts = 2;
    for (const Layout::Ring& ring : {place.inner, place.outer})
      columns += across + cells_between({ring.tube_edge, place.bottom}, {ring.winding, place.bottom});
    if (place.rim > place.outer.bore) columns += across, ++contacts;
    for (std::size_t i = 0; i < layers.size(); ++i) {
      const int more = plan.strands - 1;
      if (layers[i].resolved)
        counts.caps += 2 * plan.strands, counts.split += plan.strands * axial, columns += more, contacts += more;
      if (i > 0 && (layers[i].resolved || layers[i - 1].resolved)) ++contacts;
    }
    counts.quads += columns * axial;
    counts.conductor_edges += 2 * (columns - across + axial);
    counts.temperatures += (columns + 1 + contacts) * (axial + 1);

    const Layout::Ring& upper = place.sense > 0 ? place.inner : place.outer;
    if (place.first) add_lead(place.outer, place.bottom, -1);
    if (place.last) {
      add_lead(upper, place.top, 1);
    } else {
      add_tube(upper, place.top, layout.pancakes[p + 1].bottom, true);
      counts.temperatures -= across + 1;  // The next pancake has the tube's last nodes
    }
  }
  for (const Layout::Plate& plate : layout.plates) {
    const auto lines = static_cast<double>(plate.radii.size());
    counts.quads += across * (lines - 1);
    counts.conductor_edges += 2 * (lines - 1 + across);
    counts.temperatures += (across + 1) * lines;
  }
  const double radius = layout.far_radius, height = layout.far_height;
  counts.far_edges = cells_between({0, -height}, {radius, -height}) +
                     cells_between({radius, -height}, {radius, height}) + cells_between({radius, height}, {0, height});
  counts.axis_edges = cells_between({0, -height}, {0, height});
  return counts;
}

/// A point of a quadrature along r or z [m].
struct Sample {
  double at{}, weight{};
};

/// From `near` to `far`, spaced in proportion to the distance from `near` plus `scale`.
std::vector<Sample> graded_samples(double near, double far, double scale) {
  const double span = std::log1p(std::abs(far - near) / scale);
  const int count = static_cast<int>(std::ceil(3 * span));
  std::vector<Sample> samples;
  for (int k = 0; k < count; ++k) {
    const double reach = scale * std::exp((k + 0.5) * span / count);
    samples.push_back({near + std::copysign(reach - scale, far - near), reach * span / count});
  }
  return samples;
}

/// The radii between which a stack is nearer than any other.
std::array<double, 2> reach_of_stack(const MagnetPlan& plan, const Layout& layout, int stack) {
  double inner = HUGE_VAL, outer = 0;
  for (std::size_t p = 0; p < plan.pancakes.size(); ++p) {
    if (plan.pancakes[p].stack != stack) continue;
    inner = std::min(inner, layout.pancakes[p].inner.bore);
    outer = std::max(outer, layout.pancakes[p].outer.bore);
  }
  std::array<double, 2> reach{0, layout.far_radius};
  for (const Layout::Pancake& other : layout.pancakes) {
    if (other.outer.bore < inner) reach[0] = std::max(reach[0], (other.outer.bore + inner) / 2);
    if (other.inner.bore > outer) reach[1] = std::min(reach[1], (other.inner.bore + outer) / 2);
  }
  return reach;
}

/// Of density(r, z) over the air of the cross-section that is nearest to one pancake, within `reach` in radius.
template <class Density>
double integrate_around(const MagnetPlan& plan, const Layout& layout, std::size_t p, std::array<double, 2> reach,
                        const Density& density) {
  const Layout::Pancake& place = layout.pancakes[p];
  const Layout::Ring &inner = place.inner, &outer = place.outer;
  // Cells double in size within this distance from the winding.
  const double scale = std::min(place.nearest_size / std::log(plan.air_growth), inner.winding);
  const double floor = place.first ? -layout.far_height : (layout.pancakes[p - 1].top + place.bottom) / 2,
               ceiling = place.last ? layout.far_height : (layout.pancakes[p + 1].bottom + place.top) / 2;
  const std::vector<Sample> below = graded_samples(place.bottom, floor, scale),
                            beside{{(place.bottom + place.top) / 2, place.top - place.bottom}},
                            above = graded_samples(place.top, ceiling, scale);
  double sum = 0;
  const auto add = [&](const std::vector<Sample>& radii, std::initializer_list<std::vector<Sample>> bands) {
    for (const std::vector<Sample>& heights : bands) {
      for (const Sample& z : heights) {
        for (const Sample& r : radii) sum += r.weight * z.weight * density(r.at, z.at);
      }
    }
  };
  add(graded_samples(inner.bore, reach[0], scale + inner.winding - inner.bore), {below, beside, above});
  add(graded_samples(outer.bore, reach[1], scale + outer.bore - outer.winding), {below, beside, above});
  add(graded_samples(inner.winding, outer.winding, inner.winding), {below, above});
  // A tube or a lead stands on one side of each ring.
  add(graded_samples(inner.winding, inner.bore, scale), {place.sense > 0 ? below : above});
  add(graded_samples(outer.winding, outer.bore, scale), {place.sense > 0 ? above : below});
  return sum;
}

template <class Density>
double integrate_over_air(const MagnetPlan& plan, const Layout& layout, const Density& density) {
  // Within a very long stack, one pancake stands for the next few.
  const std::size_t stride = 1 + layout.pancakes.size() / 100;
  double sum = 0, latest = 0;
  std::array<double, 2> reach{};
  for (std::size_t p = 0, in_stack = 0; p < layout.pancakes.size(); ++p, ++in_stack) {
    const Layout::Pancake& place = layout.pancakes[p];
    if (place.first) in_stack = 0, reach = reach_of_stack(plan, layout, plan.pancakes[p].stack);
    if (place.first || place.last || (in_stack - 1) % stride == 0)
      latest = integrate_around(plan, layout, p, reach, density);
    sum += latest;
  }
  return sum;
}

}  // namespace

// Each quadrilateral brings three edges to a sector. Those on a conductor's surface have no unknowns, and the
// potentials at its nodes are as many.
MeshSize swept_mesh_size(const MagnetPlan& plan) {
  const Layout layout(plan);
  const SectionCounts section = count_section(plan, layout);
  const int sectors = static_cast<int>(plan.planes.size()) + plan.strands - 1;
  // Equilateral triangles have this many nodes in a square of their size. Gmsh makes fewer where sizes grow steeply.
  const double nodes_per_square = 2 / std::sqrt(3.0) / (1 + std::pow(std::log(plan.air_growth), 3));
  const double inside = nodes_per_square * integrate_over_air(plan, layout, [&](double r, double z) {
                          return std::pow(layout.cell_size(r, z), -2);
                        });
  const double outline = section.conductor_edges + section.caps + section.far_edges + section.axis_edges;
  // In the seam, a cap is fanned into six cells, and a resolved turn's cells are halved.
  const double in_seam = plan.strands * (5 * section.caps + section.split);
  return {sectors * (section.quads + section.caps + outline + 2 * inside) + in_seam,
          sectors * (3 * section.quads + section.caps + section.far_edges + inside), sectors * section.temperatures,
          static_cast<int>(plan.planes.size())};
}

MeshSize tetrahedral_mesh_size(const MagnetPlan& plan) {
  const Layout layout(plan);
  const SectionCounts section = count_section(plan, layout);
  const auto sectors = static_cast<double>(plan.planes.size());
  constexpr double cells_per_node = 6.3, cells_per_pyramid = 4;  // These and the next are fitted to Gmsh's meshes
  const double nodes_per_cube = 0.68 / (1 + 1.3 * std::log(plan.air_growth));
  const double inside = nodes_per_cube * integrate_over_air(plan, layout, [&](double r, double z) {
                          return 2 * (pi * r + plan.straight_length) / std::pow(layout.tetrahedron_size(r, z), 3);
                        });
  const double pyramids = sectors * (section.conductor_edges + section.far_edges);
  return {sectors * section.quads + cells_per_pyramid * pyramids + cells_per_node * inside,
          sectors * (3 * section.quads + section.far_edges) + pyramids + inside, sectors * section.temperatures, 0};
}

}  // namespace volute
