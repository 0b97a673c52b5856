#include "src/adaptation/indicators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "discretization/core/host_threads.hpp"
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

Indicators::Site Indicators::site_of(const Model& model, int c) {
  const CellRecord cell = cell_record(*model.topology, c);
  Site site{cell.type, cell.region, model.topology->layers(c).in_seam};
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
  if (!is_winding(cell.region)) return site;
  const auto [low, high] = std::minmax_element(cell.corners, cell.corners + reference.nodes,
                                               [](const Vec3& a, const Vec3& b) { return a.z < b.z; });
  const PancakeFrame& frame = model.placement.frames[cell.pancake - 1];
  site.height = high->z - low->z;
  site.depth = std::min(high->z - frame.bottom, frame.top - low->z);
  site.width = frame.top - frame.bottom;
  return site;
}

Indicators::Indicators(const Model& model, const Collectives& ranks)
    : ranks_(ranks), strands_(model.topology->roles.strands) {
  const Topology& topology = *model.topology;
  const auto rank_of = [&](int c) { return model.ids.ranks[c]; };
  const auto is_judged = [&](int c) { return c >= 0 && is_thermal(topology.cells[c].region); };
  const Groups<int> cells = group_by<int>(2, [&](const auto& add) {
    for (int c = 0; c < static_cast<int>(topology.cells.size()); ++c) {
      if (is_judged(c)) add(rank_of(c) == ranks.rank() ? 0 : 1, c);
    }
  });
  own_count_ = cells[0].size();
  std::vector<int> place_of(topology.cells.size(), -1);
  for (const int c : cells.items) {
    place_of[c] = static_cast<int>(ids_.size());
    ids_.push_back(model.ids.cells[c]);
  }
  wanted_by_ = group_by<int>(ranks.size(), [&](const auto& add) {
    for (const int c : cells[0]) {
      for (const int across : topology.cells[c].neighbours) {
        if (is_judged(across) && rank_of(across) != ranks.rank()) add(rank_of(across), place_of[c]);
      }
    }
  });
  std::vector<Shape> shapes(ids_.size());
  sites_.resize(ids_.size());
  for_indices_on_host(static_cast<int>(ids_.size()), [&](int place) {
    shapes[place] = shape_of(topology, cells.items[place], cell_record(topology, cells.items[place]));
    sites_[place] = site_of(model, cells.items[place]);
  });
  for (const int c : cells[0]) {
    const int place = place_of[c];
    indicators_.push_back({c});
    for (int side = 0; side < side_count(sites_[place].type); ++side) {
      const int across = topology.cells[c].neighbours[side], other = across < 0 ? -1 : place_of[across];
      const double reach = shapes[place].reach[side];
      sites_[place].sides[side] = {
          other, static_cast<float>(reach),
          static_cast<float>(other < 0 ? reach : shapes[other].reach[topology.facing_side(c, side)]),
          shapes[place].direction[side]};
    }
  }
  samples_.resize(sites_.size());
}

// The samples are in the order of the mesh too, but take in the leads.
const std::vector<Indicator>& Indicators::update(const std::vector<CellSample>& samples, double time, double peak) {
  int next = 0;
  for (const CellSample& sample : samples) {
    if (next == own_count_ || sample.cell != ids_[next]) continue;
    samples_[next++] = sample;
    peak = std::max<double>(peak, *std::max_element(sample.rise, sample.rise + max_nodes));
  }
  peak = ranks_.max(peak);
  Groups<CellSample> outgoing{wanted_by_.start, {}};
  for (const int place : wanted_by_.items) outgoing.items.push_back(samples_[place]);
  for (const CellSample& sample : ranks_.exchange(outgoing).items)
    samples_[std::lower_bound(ids_.begin() + own_count_, ids_.end(), sample.cell) - ids_.begin()] = sample;

  const double interval = time - std::exchange(time_, time);
  for_indices_on_host(own_count_, [&](int place) {
    indicators_[place] = {indicators_[place].cell};
    indicators_[place].is_resolved = sites_[place].region == Region::resolved;
    if (peak > 0) judge_temperature(place, peak);
    judge_loss(place);
    judge_screening(place, interval);
    if (!indicators_[place].is_resolved) return;
    indicators_[place].rise[across_turns] *= strands_ * strands_;  // A bundle would be as thick as all its strands
    indicators_[place].loss[across_turns] *= strands_ * strands_;
    indicators_[place].rise_across *= strands_;
  });
  return indicators_;
}

// The kink in the temperature at each side shows its curvature, and so how far it is from linear within the cell.
void Indicators::judge_temperature(int place, double peak) {
  const auto is_seam_wedge = [](const Site& site) { return site.type == CellType::wedge && site.in_seam; };
  const Site& site = sites_[place];
  const CellSample& own = samples_[place];
  const double mean = mean_of(own, site.type), nearness = *std::max_element(own.rise, own.rise + max_nodes) / peak;
  indicators_[place].mean_rise = mean;
  if (nearness < 0.02) return;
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

// A current density that changes by dJ across a cell, and is taken as even, misses a loss of rho dJ^2 / 12.
void Indicators::judge_loss(int place) {
  const auto root_density = [&](int at) { return std::sqrt(samples_[at].loss / sites_[at].volume); };
  const Site& site = sites_[place];
  if (!superconducts(site.region) || site.in_seam) return;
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

// Tape below saturation lets no flux through. So what a cell has of it stands for a magnetisation that the cell cannot
// hold, and for the hysteresis of that.
void Indicators::judge_screening(int place, double interval) {
  Site& site = sites_[place];
  const CellSample& own = samples_[place];
  const double change = std::abs(own.b_across - std::exchange(site.b_before, own.b_across));
  if (!is_winding(site.region)) return;
  Indicator& indicator = indicators_[place];
  const double current = std::abs(own.j_along), field = std::abs(own.b_across) / mu0;
  if (site.depth < 1.001 * site.height && own.j_along * own.b_width > 0) {
    indicator.stress = own.j_along * own.b_width * site.radius;
    // A strip that is hardly wider than the tape is thick has no stress of its own.
    const double saturated = site.height > 2e-4 ? std::max<double>(own.j_saturated, current) : current;
    // Towards the very edge, the current and the field both rise further.
    indicator.saturated_stress =
        (1 + 0.35 * site.height / site.width) * saturated * std::abs(own.b_width) * site.radius;
  }
  indicator.load = current < own.j_saturated ? current / own.j_saturated : 1;
  if (indicator.load == 1) return;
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

}  // namespace volute
