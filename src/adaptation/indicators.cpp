#include "src/adaptation/indicators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "discretization/elements/reference_cell.hpp"
#include "discretization/partition/cell_records.hpp"
#include "src/model/windings.hpp"

namespace volute {
namespace {

/// A cell's shape, in coordinates in which it is flat.
struct Shape {
  std::array<double, max_sides> reach{};
  std::array<Direction, max_sides> direction{};
};

// A winding's sides are told apart by what changes on the way to them, since the seam's are far from square.
Shape shape_of(const Topology& topology, int c, const CellRecord& cell) {
  const CellLayers layers = topology.layers(c);
  const int nodes = node_count(cell.type);
  Shape shape;
  for (int side = 0; side < side_count(cell.type); ++side) {
    const std::vector<int>& corners = cell_shape(cell.type).sides[side];
    Vec3 way, centre;
    double turned = 0;
    for (int a = 0; a < nodes; ++a) {
      const double weight =
          1.0 * std::count(corners.begin(), corners.end(), a) / static_cast<double>(corners.size()) - 1.0 / nodes;
      way += weight * cell.straightened(a);
      centre += (1.0 / nodes) * cell.corners[a];
      turned += weight * layers.angle[a];
    }
    shape.reach[side] = norm(way);
    const Vec3 polar = cell.curved ? way : turned_about_z(way, -std::atan2(centre.y, centre.x));
    const auto [first, last] = std::minmax_element(layers.angle, layers.angle + nodes);
    const bool along =
        *last > *first ? std::abs(turned) > 0.25 * (*last - *first) : std::abs(polar.y) > std::abs(polar.x);
    shape.direction[side] =
        std::abs(way.z) > std::hypot(way.x, way.y) ? over_width : (along ? along_tape : across_turns);
  }
  return shape;
}

double mean_of(const CellSample& sample, CellType type) {
  return std::accumulate(sample.rise, sample.rise + node_count(type), 0.0) / node_count(type);
}

}  // namespace

Indicators::Indicators(const WholeModel& model) : place_of_(model.topology->cells.size(), -1) {
  const Topology& topology = *model.topology;
  std::vector<Shape> shapes;
  for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
    if (!is_thermal(topology.cells[c].region)) continue;
    const CellRecord cell = cell_record(topology, c);
    place_of_[c] = static_cast<int>(sites_.size());
    indicators_.push_back({c});
    shapes.push_back(shape_of(topology, c, cell));
    Site& site = sites_.emplace_back(Site{cell.type, cell.region, topology.layers(c).in_seam});
    const ReferenceCell& reference = reference_cell(cell.type);
    for (int q = 0; q < reference.points; ++q) {
      const MappedPoint point = reference.map(q, cell);
      const double volume = reference.weight[q] * determinant(point.jacobian);
      site.volume += volume;
      if (!is_winding(cell.region)) continue;
      const PancakeFrame& frame = model.placement.frames[cell.pancake - 1];
      const Vec3 &at = point.position, outward = frame.outward(at);
      if (!frame.on_straight(at)) site.radius += norm(outward) / reference.points;
      site.lever += mu0 / (4 * pi) * volume * 3 * at.z * dot(at, outward) / norm(outward) / std::pow(norm(at), 5);
    }
    if (!is_winding(cell.region)) continue;
    const auto [low, high] = std::minmax_element(cell.corners, cell.corners + reference.nodes,
                                                 [](const Vec3& a, const Vec3& b) { return a.z < b.z; });
    const PancakeFrame& frame = model.placement.frames[cell.pancake - 1];
    site.height = high->z - low->z;
    site.depth = std::min(high->z - frame.bottom, frame.top - low->z);
    site.width = frame.top - frame.bottom;
  }
  for (std::size_t place = 0; place < sites_.size(); ++place) {
    const int c = indicators_[place].cell;
    for (int side = 0; side < side_count(sites_[place].type); ++side) {
      const int across = topology.cells[c].neighbours[side], other = across < 0 ? -1 : place_of_[across];
      const double reach = shapes[place].reach[side];
      sites_[place].sides[side] = {
          other, static_cast<float>(reach),
          static_cast<float>(other < 0 ? reach : shapes[other].reach[topology.facing_side(c, side)]),
          shapes[place].direction[side]};
    }
  }
  samples_.resize(sites_.size());
}

const std::vector<Indicator>& Indicators::update(const std::vector<CellSample>& samples, double time, double peak) {
  for (const CellSample& sample : samples) {
    if (place_of_[sample.cell] < 0) continue;
    samples_[place_of_[sample.cell]] = sample;
    peak = std::max<double>(peak, *std::max_element(sample.rise, sample.rise + max_nodes));
  }
  for (std::size_t place = 0; place < sites_.size(); ++place) {
    indicators_[place] = {indicators_[place].cell};
    indicators_[place].is_resolved = sites_[place].region == Region::resolved;
  }
  if (peak > 0) judge_temperatures(peak);
  judge_losses();
  judge_screening(time - std::exchange(time_, time));
  return indicators_;
}

// The kink in the temperature at each side shows its curvature, and so how far it is from linear within the cell.
void Indicators::judge_temperatures(double peak) {
  const auto is_seam_wedge = [](const Site& site) { return site.type == CellType::wedge && site.in_seam; };
  for (std::size_t place = 0; place < sites_.size(); ++place) {
    const Site& site = sites_[place];
    const CellSample& own = samples_[place];
    const double mean = mean_of(own, site.type), nearness = *std::max_element(own.rise, own.rise + max_nodes) / peak;
    indicators_[place].mean_rise = mean;
    if (nearness < 0.02) continue;
    const auto& sides = cell_shape(site.type).sides;
    const auto note = [&](Direction direction, double bulge) {  // No error is much above a third of the peak
      double& error = indicators_[place].rise[direction];
      error = std::max(error, nearness * nearness * bulge / (1 + 3 * bulge / peak));
    };
    double between_turns = 0;
    for (std::size_t side = 0; side < sides.size(); ++side) {
      const Neighbour& next = site.sides[side];
      // The slope jumps into another material, and at a cooled side of a ring. A ring's thickness is not ours to
      // divide.
      const bool is_judged = next.place < 0 ? superconducts(site.region)
                                            : superconducts(sites_[next.place].region) == superconducts(site.region);
      if (!is_judged || (next.direction == across_turns && !superconducts(site.region))) continue;
      // The centres of the seam's wedges are out of line, which matters little along the tape.
      if (next.direction != along_tape && is_seam_wedge(site)) continue;
      const double beyond = next.place < 0 ? mean : mean_of(samples_[next.place], sites_[next.place].type);
      const double slope = (beyond - mean) / (next.reach + next.other_reach);
      if (double& across = indicators_[place].rise_across; next.direction == across_turns)
        across = std::max(across, 2 * next.reach * std::abs(slope));
      if (next.direction == across_turns && site.region == Region::resolved) {
        between_turns += slope * next.reach / 4;
        continue;
      }
      double on_side = 0;
      for (const int a : sides[side]) on_side += own.rise[a] / static_cast<double>(sides[side].size());
      note(next.direction,
           std::abs(slope - (on_side - mean) / next.reach) / next.other_reach * next.reach * next.reach / 2);
    }
    note(across_turns, std::abs(between_turns));
  }
}

// A current density that changes by dJ across a cell, and is taken as even, misses a loss of rho dJ^2 / 12.
void Indicators::judge_losses() {
  const auto root_density = [&](std::size_t place) { return std::sqrt(samples_[place].loss / sites_[place].volume); };
  for (std::size_t place = 0; place < sites_.size(); ++place) {
    const Site& site = sites_[place];
    if (!superconducts(site.region) || site.in_seam) continue;
    const double own = root_density(place);
    for (int side = 0; side < side_count(site.type); ++side) {
      const Neighbour& next = site.sides[side];
      if (next.place < 0 || !superconducts(sites_[next.place].region) || sites_[next.place].in_seam) continue;
      // A flux front is a jump that moves, and what a cell gains as that enters it mostly loses again.
      const double weight = next.direction == over_width && site.depth > 0 ? 0.8 * site.height / site.depth : 1;
      const double change = (root_density(next.place) - own) * 2 * next.reach / (next.reach + next.other_reach);
      indicators_[place].loss[next.direction] += weight * site.volume * change * change / 24;
    }
  }
}

// Tape below saturation lets no flux through. So what a cell has of it stands for a magnetisation that the cell cannot
// hold, and for the hysteresis of that.
void Indicators::judge_screening(double interval) {
  for (std::size_t place = 0; place < sites_.size(); ++place) {
    Site& site = sites_[place];
    const CellSample& own = samples_[place];
    const double change = std::abs(own.b_across - std::exchange(site.b_before, own.b_across));
    if (!is_winding(site.region)) continue;
    Indicator& indicator = indicators_[place];
    const double current = std::abs(own.j_along), field = std::abs(own.b_across) / mu0;
    if (site.depth < 1.001 * site.height && own.j_along * own.b_width > 0) {
      indicator.stress = own.j_along * own.b_width * site.radius;
      // Towards the very edge, the current and the field both rise further.
      indicator.saturated_stress = (1 + 0.35 * site.height / site.width) * std::max<double>(own.j_saturated, current) *
                                   std::abs(own.b_width) * site.radius;
    }
    indicator.load = current < own.j_saturated ? current / own.j_saturated : 1;
    if (indicator.load == 1) continue;
    const double most = own.j_saturated * site.height / 4, load = indicator.load;
    indicator.screening = site.lever * -std::copysign(std::min(field, most * (1 - load)), own.b_across);
    if (interval > 0) {
      const double penetration = std::min(1.0, field / most);
      const double at_edge =
          site.depth < 1.001 * site.height ? 1 + std::pow(1 - load, 3) : 1;  // Whose corners gather flux
      indicator.loss[over_width] +=
          at_edge * 2 * site.volume * most * penetration * penetration * (1 - std::pow(load, 4)) * change / interval;
    }
  }
}

}  // namespace volute
