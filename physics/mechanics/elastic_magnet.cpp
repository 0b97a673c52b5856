#include "physics/mechanics/elastic_magnet.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace volute {
namespace {

constexpr int n = width_nodes;
constexpr double least_parting = 1e3;  ///< The tension that a link would have, above which it counts as open [Pa]

RingSolver::Chain chain_of(const ElasticPancake& pancake, int first, int count) {
  RingSolver::Chain chain{first, count, {}};
  for (int b = 0; b < body_count; ++b) {
    if (pancake.thicknesses[b] == 0) continue;
    const Laminate& material = pancake.materials[b];
    const bool is_loose = static_cast<Body>(b) == Body::winding && !pancake.bonded;
    const auto shell = shell_stiffness(material.hoop_modulus, material.poisson,
                                       is_loose ? material.sheet_thickness : pancake.thicknesses[b], pancake.width);
    for (int j = 0; j < n; ++j) std::copy_n(shell[j].begin(), n, chain.shells[b].at[j]);
  }
  return chain;
}

}  // namespace

ElasticMagnet::ElasticMagnet(std::vector<ElasticPancake> given, const std::vector<std::vector<int>>& needed,
                             const Collectives& ranks)
    : pancakes(std::move(given)), ranks_(ranks) {
  std::vector<RingSolver::Chain> chains;
  std::vector<Ring> own_rings;
  for (int p = 0; p < static_cast<int>(pancakes.size()); ++p) {
    const std::vector<Ring> chain = rings_of(pancakes[p], ring_lines(pancakes[p].turns, needed[p]));
    rings.items.insert(rings.items.end(), chain.begin(), chain.end());
    rings.close();
    if (p % ranks.size() != ranks.rank()) continue;
    own_.push_back(p);
    chains.push_back(chain_of(pancakes[p], static_cast<int>(own_rings.size()), static_cast<int>(chain.size())));
    own_rings.insert(own_rings.end(), chain.begin(), chain.end());
  }
  solver_.emplace(chains, own_rings);
}

double ElasticMagnet::layer_of(int pancake, int ring) const {
  return (rings.items[ring].radius - pancakes[pancake].inner_radius) / pancakes[pancake].pitch;
}

std::vector<RingLoad> ElasticMagnet::at_rest(double temperature) const {
  std::vector<RingLoad> loads;
  for (int p = 0; p < rings.size(); ++p) {
    for (const Ring& ring : rings[p])
      loads.insert(loads.end(), n, {0, 0, 0, pancakes[p].material(ring.body).expansion(temperature)});
  }
  return loads;
}

double ElasticMagnet::rest_height(int pancake) const {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const ElasticPancake& other : pancakes) {
    if (other.stack == pancakes[pancake].stack)
      low = std::min(low, other.bottom), high = std::max(high, other.bottom + other.width);
  }
  return (low + high) / 2;
}

// Each ring passes its own force on towards the mid-plane. That of the pancakes beyond is spread over the whole face.
std::vector<double> ElasticMagnet::axial_stresses(const std::vector<RingLoad>& loads) const {
  const AcrossWidth<double>& places = width_grid().places;
  std::vector<double> stresses(loads.size()), forces(pancakes.size()), areas(pancakes.size());
  for (int p = 0; p < rings.size(); ++p) {
    for (int i = rings.start[p]; i < rings.start[p + 1]; ++i) {
      if (rings.items[i].body != Body::winding) continue;
      for (int j = 1; j < n; ++j) {  // From the lower face up
        const double density = (loads[i * n + j - 1].axial_force + loads[i * n + j].axial_force) / 2;
        stresses[i * n + j] = stresses[i * n + j - 1] - density * pancakes[p].width * (places[j] - places[j - 1]);
      }
      const double area = rings.items[i].radius * rings.items[i].thickness;
      areas[p] += area;
      forces[p] -= area * stresses[i * n + n - 1];
    }
  }
  for (int p = 0; p < rings.size(); ++p) {
    const ElasticPancake& own = pancakes[p];
    double from_below = 0, from_above = 0;
    for (int q = 0; q < rings.size(); ++q) {
      if (q != p && pancakes[q].stack == own.stack) (q < p ? from_below : from_above) += forces[q] / areas[p];
    }
    const double rest = (rest_height(p) - own.bottom) / own.width;
    for (int i = rings.start[p]; i < rings.start[p + 1]; ++i) {
      if (rings.items[i].body != Body::winding) continue;
      const double on_top = stresses[i * n + n - 1];
      for (int j = 0; j < n; ++j) {
        const double side =
            places[j] - rest + 1e-6 * (0.5 - places[j]);  // A face on the mid-plane goes with its pancake
        const double upper = std::abs(side) < 1e-9 ? 0.5 : (side > 0 ? 1 : 0);
        stresses[i * n + j] += upper * (from_above - on_top) - (1 - upper) * from_below;
      }
    }
  }
  return stresses;
}

std::vector<RingForces> ElasticMagnet::forces_of(const std::vector<RingLoad>& loads,
                                                 const std::vector<double>& axial) const {
  std::vector<RingForces> forces(loads.size());
  for (int p = 0; p < rings.size(); ++p) {
    AcrossWidth<double> swelling_inside{};
    for (int i = rings.start[p]; i < rings.start[p + 1]; ++i) {
      const Ring& ring = rings.items[i];
      const Laminate& material = pancakes[p].material(ring.body);
      double wound = ring.own * ring.wound_link;
      if (i + 1 < rings.start[p + 1]) wound -= rings.items[i + 1].other * rings.items[i + 1].wound_link;
      for (int j = 0; j < n; ++j) {
        const RingLoad& load = loads[i * n + j];
        const double squeezed = -material.poisson * axial[i * n + j] / material.hoop_modulus;
        const double hoop = load.expansion.hoop + squeezed, radial = load.expansion.radial + squeezed;
        const double swelling = ring.thickness / 2 * (radial + material.poisson * hoop);
        forces[i * n + j] = {ring.thickness * (load.free_stress + material.hoop_modulus * hoop) + wound,
                             ring.wound_link - ring.link_stiffness * (swelling + swelling_inside[j])};
        swelling_inside[j] = swelling;
      }
    }
  }
  return forces;
}

std::vector<double> ElasticMagnet::displacements_under(const std::vector<RingForces>& forces) const {
  std::vector<RingForces> own_forces;
  for (const int p : own_)
    own_forces.insert(own_forces.end(), &forces[std::size_t{n} * rings.start[p]],
                      forces.data() + std::size_t{n} * rings.start[p + 1]);
  const int chain = solver_->solve(own_forces);
  if (const int failed = static_cast<int>(ranks_.max(chain < 0 ? 0 : own_[chain] + 1)); failed > 0)
    throw ContactFailure("the contacts between the turns of pancake " + std::to_string(failed) +
                         " find no equilibrium");
  std::vector<double> u(forces.size());
  const std::vector<RingSolver::Row> found = solver_->displacements();
  auto row = found.begin();
  for (const int p : own_) {
    for (int i = rings.start[p]; i < rings.start[p + 1]; ++i) std::copy_n((row++)->at, n, &u[std::size_t{n} * i]);
  }
  ranks_.sum(u.data(), static_cast<int>(u.size()));
  return u;
}

PancakeDeformation ElasticMagnet::read(int p, const std::vector<RingLoad>& loads, const std::vector<double>& axial,
                                       const std::vector<RingForces>& forces, const std::vector<double>& u) const {
  const ElasticPancake& pancake = pancakes[p];
  const Laminate& material = pancake.material(Body::winding);
  const int first = rings.start[p], end = rings.start[p + 1];
  const double rest = std::clamp((rest_height(p) - pancake.bottom) / pancake.width, 0.0, 1.0);
  const auto resting = std::lower_bound(width_grid().places.begin(), width_grid().places.end() - 1, rest - 1e-9) -
                       width_grid().places.begin();
  PancakeDeformation result;
  result.turns = pancake.turns;
  result.width = pancake.width;
  result.peak_strain = -HUGE_VAL;
  const double build = pancake.thickness(Body::winding), area = build * (pancake.inner_radius + build / 2);
  for (int i = first; i < end; ++i) {
    const Ring& ring = rings.items[i];
    if (ring.body != Body::winding) continue;
    result.layers.push_back(layer_of(p, i));
    AcrossWidth<Stresses>& nodes = result.rings.emplace_back();
    for (int j = 0; j < n; ++j) {
      Stresses& here = nodes[j];
      const int from = std::max(i, first + 1), to = std::min(i + 2, end);
      for (int k = from; k < to; ++k) {
        const Ring& link = rings.items[k];
        const double gap = link.own * u[k * n + j] - link.other * u[(k - 1) * n + j];
        const double stress = (forces[k * n + j].link + link.link_stiffness * gap) / (link.radius - link.thickness / 2);
        if (link.is_bonded || stress < 0) here.radial += stress / 2;
        if (!link.is_bonded && stress > least_parting) here.parted += 1.0 / (to - from);
      }
      const Expansion& free = loads[i * n + j].expansion;
      const double stretch = u[i * n + j] / ring.radius + ring.wound_strain;
      here.displacement = u[i * n + j];
      here.axial = axial[i * n + j];
      here.strain = stretch - free.tape;
      here.hoop = (material.hoop_modulus * (stretch - free.hoop) + material.poisson * (here.radial + here.axial)) /
                  material.fill;
      if (here.strain > result.peak_strain)
        result.peak_strain = here.strain, result.peak_turn = std::floor(result.layers.back());
      result.parted += width_grid().weights[j] * here.parted * ring.thickness / build;
    }
    result.axial_pressure -= nodes[resting].axial * ring.radius * ring.thickness / area;
  }
  return result;
}

void ElasticMagnet::add_tilt_fields(int p, const std::vector<RingLoad>& loads, const std::vector<double>& u,
                                    std::vector<double>& fields) const {
  constexpr int points = PancakeDeformation::tilt_points;
  const ElasticPancake& pancake = pancakes[p];
  const WidthGrid& grid = width_grid();
  const double build = pancake.thickness(Body::winding), reach = std::max(pancake.width / 3, build / (points - 1));
  std::array<double, points> sums{}, weights{};
  for (int i = rings.start[p]; i < rings.start[p + 1]; ++i) {
    const Ring& ring = rings.items[i];
    if (ring.body != Body::winding) continue;
    double moment = 0, spread = 0, field = 0;
    for (int j = 0; j < n; ++j) {
      moment += grid.weights[j] * (grid.places[j] - 0.5) * u[i * n + j];
      spread += grid.weights[j] * (grid.places[j] - 0.5) * (grid.places[j] - 0.5) * pancake.width;
      field += grid.weights[j] * loads[i * n + j].axial_field;
    }
    for (int k = 0; k < points; ++k) {
      const double away = (ring.radius - pancake.inner_radius - build * k / (points - 1)) / reach;
      const double weight = ring.thickness * std::exp(-away * away / 2);
      sums[k] += weight * field * moment / spread;
      weights[k] += weight;
    }
  }
  for (int k = 0; k < points; ++k) fields.push_back(weights[k] > 0 ? sums[k] / weights[k] : 0);
}

Deformation ElasticMagnet::solve(const std::vector<RingLoad>& loads) const {
  const std::vector<double> axial = axial_stresses(loads);
  const std::vector<RingForces> forces = forces_of(loads, axial);
  const std::vector<double> u = displacements_under(forces);
  Deformation result;
  for (int p = 0; p < rings.size(); ++p) {
    result.pancakes.push_back(read(p, loads, axial, forces, u));
    add_tilt_fields(p, loads, u, result.tilt_fields);
  }
  return result;
}

}  // namespace volute
