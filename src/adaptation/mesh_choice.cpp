#include "src/adaptation/mesh_choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "discretization/mesher/mesh_size.hpp"
#include "discretization/mesher/sweep_path.hpp"
#include "src/model/full_currents.hpp"
#include "src/model/laws.hpp"
#include "src/model/sectors.hpp"
#include "src/model/sources.hpp"

namespace volute {
namespace {

constexpr double share = 0.6;    ///< Of mesh.tolerance, for each direction: their errors add as squares
constexpr double reserve = 0.4;  ///< The part of its share that a direction is refined to, so that it lasts

constexpr double telling_drive = 0.25;  ///< Before this, a ramp says little of how it will end

int interval_of(const std::vector<double>& places, double at) {
  return static_cast<int>(std::upper_bound(places.begin(), places.end(), at) - places.begin()) - 1;
}

double unknowns_of(const MagnetPlan& plan) {
  const MeshSize size = swept_mesh_size(plan);
  return size.magnetic_unknowns + size.thermal_unknowns;
}

/// What each slab may have of a sum, so that the sum meets `allowed` with the fewest slabs. Errors go as the square of
/// the size.
double even_share(const std::vector<double>& errors, double allowed) {
  double roots = 0;
  for (const double error : errors) roots += std::cbrt(error);
  return roots > 0 ? std::pow(allowed / roots, 1.5) : HUGE_VAL;
}

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

MeshChoice::MeshChoice(const deck::Deck& deck, const Model& model, const Collectives& ranks)
    : deck_(deck),
      ranks_(ranks),
      plan_(model.plan.value()),
      start_(plan_of(deck, 1 - plan_.planes.back())),
      freedom_(freedom_of(deck)),
      slabs_of_(model.topology->cells.size(), {-1, -1, -1}),
      full_current_(full_magnet_current(deck)),
      full_background_(background_of(deck.source).swing(deck.time.end)),
      first_background_(background_of(deck.source)(0)) {
  const Netlist netlist(deck, ports_of(deck));
  const std::vector<double> currents = full_currents(netlist, deck.time.end);
  for (int b = 0; b < netlist.size(); ++b) {
    if (netlist.branches[b].kind == ElementKind::coil && currents[b] != 0) full_coils_.emplace_back(b, currents[b]);
  }
  const auto add = [&](Direction direction, int pancake, const std::vector<double>& places) {
    const int first = static_cast<int>(slabs_[direction].size());
    for (std::size_t k = 1; k < places.size(); ++k) slabs_[direction].push_back({pancake, places[k - 1], places[k]});
    return first;
  };
  add(along_tape, 0, plan_.planes);
  std::vector<std::vector<double>> lines;
  std::vector<std::array<int, 2>> firsts;
  for (const PancakePlan& pancake : plan_.pancakes) {
    const int p = static_cast<int>(lines.size());
    firsts.push_back({add(across_turns, p, lines.emplace_back(lines_of(pancake))), add(over_width, p, pancake.levels)});
  }
  const Topology& topology = *model.topology;
  const std::vector<double>& layer = model.mesh.nodal_fields.at(nodal_field::layer);
  for (std::size_t c = 0; c < slabs_of_.size(); ++c) {
    const Topology::Cell& cell = topology.cells[c];
    if (!is_thermal(cell.region)) continue;
    int first = topology.sectors, last = 0;
    double line = 0, z = 0;
    for (int a = 0, nodes = node_count(cell.type); a < nodes; ++a) {
      first = std::min(first, topology.plane[cell.nodes[a]]);
      last = std::max(last, topology.plane[cell.nodes[a]]);
      line += layer[cell.nodes[a]] / nodes;
      z += model.mesh.points[cell.nodes[a]][2] / nodes;
    }
    if (last == first + 1 && first < topology.seam_start()) slabs_of_[c][along_tape] = first;
    if (!is_winding(cell.region)) continue;
    const int p = cell.pancake - 1;
    const PancakePlan& pancake = plan_.pancakes[p];
    slabs_of_[c][across_turns] = firsts[p][0] + interval_of(lines[p], std::max(line, 0.0));
    slabs_of_[c][over_width] = firsts[p][1] + interval_of(pancake.levels, (z - pancake.bottom) / pancake.width);
  }
}

// Heat that a large cell has taken cannot be had back, so these sizes are there before it comes.
void MeshChoice::limit_near_disturbances(double time, double horizon, MeshSizing& sizing) const {
  const double seam = 1 - plan_.planes.back(), fineness = std::sqrt(deck_.mesh.tolerance / 0.05);
  const auto limit = [&](const auto& stretch) {
    sizing.layers[stretch.pancake - 1].limits.push_back({std::floor(stretch.from) - 2, std::ceil(stretch.to) + 2, 1});
    if (stretch.to - stretch.from >= 2) return;
    constexpr double front = 4e-3;  // About the least length of one at 30 K [m]
    const deck::Pancake& pancake = deck_.pancakes[stretch.pancake - 1];
    const double size =
        fineness * std::min((stretch.to - stretch.from) / 3, front / pancake.length_to(1, deck_.side_length));
    for (const double turn : std::array{stretch.from, stretch.to}) {
      const double place = place_on_path(plan_, seam, stretch.pancake, turn);
      sizing.sectors.limits.push_back({place - size / 2, place + size / 2, size});
    }
  };
  if (deck_.physics == deck::Physics::magnetic) return;
  for (const Heater& heater : heaters_of(deck_)) {
    if (is_due(heater.start, horizon) && !is_due(heater.end, time) && heater.power > 0) limit(heater);
  }
  for (const deck::Defect& defect : deck_.magnet.defects) {
    if (defect.start > 0 && is_due(defect.start, horizon) && is_due(time, defect.start + defect.duration))
      limit(defect);
  }
}

std::optional<MagnetPlan> MeshChoice::for_disturbances(double time, double horizon) const {
  MeshSizing sizing(plan_);
  limit_near_disturbances(time, horizon, sizing);
  MagnetPlan wanted = union_of(sizing.applied_to(start_, freedom_), plan_);
  return has_same_cells(wanted, plan_) ? std::nullopt : std::optional(std::move(wanted));
}

double MeshChoice::drive_of(const State& state) const {
  double drive = full_background_ > 0 ? std::abs(state.background - first_background_) / full_background_ : 0;
  for (const WindingReading& pancake : state.readings.pancakes) {
    if (full_current_ > 0) drive = std::max(drive, std::abs(pancake.azimuthal_current) / full_current_);
  }
  for (const auto& [branch, full] : full_coils_)
    drive = std::max(drive, std::abs(state.branches.currents[branch] / full));
  return full_current_ > 0 || full_background_ > 0 || !full_coils_.empty() ? std::clamp(drive, 1e-6, 1.0) : 1;
}

Sizing& MeshChoice::sizing_of(Direction direction, int pancake, MeshSizing& sizing) {
  return direction == along_tape ? sizing.sectors
                                 : (direction == across_turns ? sizing.layers : sizing.levels)[pancake];
}

// Errors go as the square of the size. Over the width, the heat has a rule of its own.
bool MeshChoice::limit_by_errors(Direction d, const Evidence& seen, const Temper& temper, MeshSizing& sizing) const {
  const State& now = seen.now;
  const ErrorTally& tally = seen.tally;
  std::vector<double> rises(slabs_[d].size()), losses(rises.size());
  double missed = 0;
  for (const Indicator& cell : seen.indicators) {
    const int slab = slabs_of_[cell.cell][d];
    if (slab < 0) continue;
    rises[slab] = std::max(rises[slab], cell.rise[d]);
    if (d == over_width) continue;
    losses[slab] += cell.loss[d];
    if (cell.is_real(d)) missed += cell.loss[d];
  }
  max(rises);
  sum(losses);
  missed = ranks_.sum(missed);
  const double allowed = share * deck_.mesh.tolerance, aim = 1 - temper.eagerness * (1 - reserve);
  const double allowed_rise = allowed * seen.expected.rise;
  // The heat needs finer cells when its error has used up most of its share, and is growing faster than it may.
  const double heat = std::max(tally.judged_heat + seen.expected.forced_heat, tally.drive * seen.expected.released);
  const double allowed_loss = allowed * std::max(now.losses.winding + now.losses.contact, heat / deck_.time.end);
  const bool for_heat = (tally.drive > telling_drive || now.peak_rise > least_rise) &&
                        tally.heat[d] > 0.8 * allowed * heat && missed > allowed_loss;
  const double loss_share = even_share(losses, (for_heat ? aim : 1) * allowed_loss);

  bool is_needed = for_heat && missed > temper.patience * allowed_loss;
  for (std::size_t s = 0; s < rises.size(); ++s) {
    const auto [pancake, from, to] = slabs_[d][s];
    Sizing& own = sizing_of(d, pancake, sizing);
    const double size = to - from, by_heat = std::max(std::cbrt(loss_share / losses[s]), for_heat ? 0.0 : 1.0);
    const bool is_hot = rises[s] > allowed_rise && size >= 2 * own.least;
    is_needed = is_needed || (is_hot && rises[s] > temper.patience * allowed_rise);
    if (d == over_width) {  // Screening currents are the tape's memory, which thicker cells would lose
      own.limits.push_back({from, to, is_hot ? size / 2 : size, false});
      continue;
    }
    double factor = std::max(std::min(std::sqrt(aim * allowed_rise / rises[s]), by_heat), 0.3);
    if (factor > 1) factor = temper.may_coarsen ? std::clamp(factor / 1.5, 1.0, 4.0) : 1;
    own.limits.push_back({from, to, factor * size, factor < 1});
    const double ahead = temper.eagerness * (d == across_turns ? 4 : size / 2);  // Of a front
    if (is_hot) own.limits.push_back({from - ahead, to + ahead, std::max(factor, 0.5) * size});
  }
  return is_needed;
}

// A front lights one turn after the other, and a bundle would let it pass too fast. It is far cooler than the hot spot,
// so its errors there count for little, but its speed decides the heat.
bool MeshChoice::limit_at_fronts(const Evidence& seen, const Temper& temper, MeshSizing& sizing) const {
  if (seen.tally.quench.last_loss == 0) return false;
  const double to_normal = critical_temperature - deck_.cooling.temperature;
  const double allowed = 0.3 * to_normal * std::sqrt(deck_.mesh.tolerance / 0.05);
  std::vector<double> steepest(slabs_[across_turns].size());
  for (const Indicator& cell : seen.indicators) {
    const int slab = slabs_of_[cell.cell][across_turns];
    if (slab >= 0 && cell.mean_rise - cell.rise_across < to_normal)
      steepest[slab] = std::max(steepest[slab], cell.rise_across);
  }
  max(steepest);
  bool is_needed = false;
  for (std::size_t s = 0; s < steepest.size(); ++s) {
    const auto [pancake, from, to] = slabs_[across_turns][s];
    const double size = std::max((to - from) * allowed / steepest[s], 1.0), ahead = 6 * temper.eagerness * size;
    if (size > 2 * (to - from)) continue;
    sizing.layers[pancake].limits.push_back({from - ahead, to + ahead, size});
    is_needed = is_needed || size < to - from - 0.5;
  }
  return is_needed;
}

// A short normal zone lights the next turn at its hottest angle, and there the current is forced through a length that
// heat crosses in no time. Cells that are longer than that never show the peak which this makes.
bool MeshChoice::limit_at_tip(const Evidence& seen, MeshSizing& sizing) const {
  constexpr double diffusivity = 5e-5;  // Along a hot tape [m^2/s]
  const State& now = seen.now;
  if (!seen.tally.quench.has_begun || now.peak_rise < 0.9 * seen.tally.peak_rise) return false;
  const std::vector<Slab>& slabs = slabs_[along_tape];
  std::vector<double> hottest(slabs.size());
  for (const Indicator& cell : seen.indicators) {
    const auto [layer, sector, level] = slabs_of_[cell.cell];
    if (layer >= 0 && sector >= 0) hottest[sector] = std::max(hottest[sector], cell.mean_rise);
  }
  max(hottest);
  const auto tip = std::max_element(hottest.begin(), hottest.end());
  const Slab& slab = slabs[tip - hottest.begin()];
  double hot_part = 0;
  for (std::size_t s = 0; s < slabs.size(); ++s) hot_part += hottest[s] > 0.8 * *tip ? slabs[s].to - slabs[s].from : 0;
  const double perimeter = SweepPath(plan_).perimeter(),
               length = std::sqrt(diffusivity * seen.tally.quench.heating_time) / perimeter;
  if (hot_part > 0.1) return false;
  const double size = 1.6 * std::sqrt(deck_.mesh.tolerance) * length, reach = (slab.to - slab.from) / 2;
  const auto pancake =
      std::max_element(now.readings.pancakes.begin(), now.readings.pancakes.end(),
                       [](const WindingReading& a, const WindingReading& b) { return a.rise.value < b.rise.value; });
  const double place = place_on_path(plan_, 1 - plan_.planes.back(),
                                     static_cast<int>(pancake - now.readings.pancakes.begin()) + 1, pancake->rise.turn);
  sizing.sectors.limits.push_back({place - size, place + size, size});
  return reach > 2 * size;
}

// Flux that has entered a thick cell is in the wrong place for good, so these sizes are for the full drive. Up to
// saturation, the depth that the flux reaches grows a little faster than the drive, since the field lowers Jc, and its
// hysteresis as the cube of the drive.
void MeshChoice::limit_by_flux(const Evidence& seen, double eagerness, MeshSizing& sizing) const {
  const ErrorTally& tally = seen.tally;
  const double drive = tally.drive, tolerance = deck_.mesh.tolerance, loose = 3 * tolerance;
  // As a ramp ends, one edge after another comes up to the peak stress. A new mesh takes in those that soon will.
  const double loose_stress = loose * (1 - 0.6 * eagerness);
  if (drive < telling_drive / 5 || seen.now.has_opened) return;
  const std::vector<Slab>& slabs = slabs_[over_width];
  std::vector<double> moments(slabs.size()), stresses(slabs.size()), loads(slabs.size()), cells(slabs.size());
  for (const Indicator& cell : seen.indicators) {
    const int slab = slabs_of_[cell.cell][over_width];
    if (slab < 0) continue;
    moments[slab] += calibration::screening * cell.screening;
    loads[slab] += cell.load, ++cells[slab];
    if (drive > 2 * telling_drive && cell.stress / drive < (1 - loose_stress) * cell.saturated_stress)
      stresses[slab] = std::max(stresses[slab], cell.saturated_stress);
  }
  for (std::vector<double>* sums : {&moments, &loads, &cells}) sum(*sums);
  max(stresses);
  std::vector<double> depths(plan_.pancakes.size());
  for (std::size_t s = 0; s < slabs.size(); ++s)
    depths[slabs[s].pancake] += (slabs[s].to - slabs[s].from) * loads[s] / cells[s] / 2 / drive;

  const double hysteresis = tally.hysteresis / std::pow(drive, 3);
  const double heat =
      hysteresis + std::max((tally.judged_heat - tally.hysteresis) / drive, seen.expected.released / (drive * drive));
  // The error in the hysteresis is about (size / depth)^2 / 2. Halving overshoots the size that it is given.
  double size_in_depths = hysteresis > 0 ? 1.3 * std::sqrt(2 * share * tolerance * heat / hysteresis) : HUGE_VAL;
  // A quench turns the screening currents into heat, which drives it on.
  if (deck_.physics == deck::Physics::coupled && seen.expected.released > 0)
    size_in_depths = std::min(size_in_depths, 2.2 * std::sqrt(tolerance));
  for (std::size_t p = 0; p < depths.size() && size_in_depths < 2 && !tally.quench.has_begun; ++p) {
    // Early in a ramp, the cube can be trusted only where the flux will stay near the edges.
    if (drive < telling_drive && (depths[p] > 0.15 || seen.expected.released > 0)) continue;
    const double depth = std::clamp(depths[p] / std::pow(std::max(drive, telling_drive), 0.3), 0.03, 0.5),
                 size = size_in_depths * depth;
    sizing.levels[p].limits.insert(sizing.levels[p].limits.end(),
                                   {{0, depth, size, false}, {1 - depth, 1, size, false}});
  }

  if (drive < telling_drive) return;
  const bool for_screening =
      std::abs(sum_of(moments)) > loose * std::max(tally.screening_field, 0.01 * tally.own_field) / std::sqrt(drive);
  double largest = 0;
  for (const double moment : moments) largest = std::max(largest, std::abs(moment));
  for (std::size_t s = 0; s < slabs.size(); ++s) {
    const auto [pancake, from, to] = slabs[s];
    const bool is_thick = to - from > 2 * std::sqrt(tolerance) * std::min(to, 1 - from);  // Beside its depth
    if ((for_screening && is_thick && std::abs(moments[s]) > 0.3 * largest) ||
        stresses[s] * (1 - loose_stress) > tally.stress / drive)
      sizing.levels[pancake].limits.push_back({from, to, (to - from) / 2, false});
  }
}

std::optional<MagnetPlan> MeshChoice::after(const Evidence& seen, double horizon, const Temper& temper) const {
  MeshSizing sizing(plan_);
  bool is_needed = false;
  if (freedom_.width) {
    limit_by_flux(seen, 0, sizing);
    is_needed = !has_same_cells(union_of(sizing.applied_to(start_, freedom_), plan_), plan_);
    if (is_needed) limit_by_flux(seen, temper.eagerness, sizing);
  }
  const std::array free{freedom_.turns, freedom_.sectors, freedom_.width};
  for (const Direction d : {across_turns, along_tape, over_width}) {
    if (free[d] && limit_by_errors(d, seen, temper, sizing)) is_needed = true;
  }
  if (!seen.expected.is_forced) {  // Else the magnet goes on heating long after its fronts have passed
    if (freedom_.turns && limit_at_fronts(seen, temper, sizing)) is_needed = true;
    if (freedom_.sectors && limit_at_tip(seen, sizing)) is_needed = true;
  }
  if (!is_needed && !temper.may_coarsen) return std::nullopt;
  limit_near_disturbances(seen.now.time, horizon, sizing);
  MagnetPlan wanted = sizing.applied_to(start_, freedom_);
  const bool is_finer = is_needed && !has_same_cells(union_of(wanted, plan_), plan_);
  if (!is_finer && unknowns_of(wanted) > 0.7 * unknowns_of(plan_)) return std::nullopt;
  return wanted;
}

}  // namespace volute
