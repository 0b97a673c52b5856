#include "physics/mechanics/deformation.hpp"

#include <algorithm>
#include <cmath>

namespace volute {
namespace {

/// The node below a place, of the two that it lies between.
int node_below(double place) {
  const AcrossWidth<double>& places = width_grid().places;
  return static_cast<int>(std::upper_bound(places.begin() + 1, places.end() - 1, place) - places.begin()) - 1;
}

}  // namespace

void Stresses::add(double weight, const Stresses& other) {
  hoop += weight * other.hoop;
  radial += weight * other.radial;
  axial += weight * other.axial;
  strain += weight * other.strain;
  displacement += weight * other.displacement;
  parted += weight * other.parted;
}

Stresses PancakeDeformation::at_node(double layer, int node) const {
  const auto outer = std::min(std::upper_bound(layers.begin(), layers.end(), layer), layers.end() - 1) - layers.begin();
  if (outer == 0) return rings[0][node];
  const double part = std::min((layer - layers[outer - 1]) / (layers[outer] - layers[outer - 1]), 1.0);
  Stresses result;
  result.add(1 - part, rings[outer - 1][node]);
  result.add(part, rings[outer][node]);
  return result;
}

Stresses PancakeDeformation::at(double layer, double place) const {
  const AcrossWidth<double>& places = width_grid().places;
  const int j = node_below(place);
  const double part = (place - places[j]) / (places[j + 1] - places[j]);
  Stresses result;
  result.add(1 - part, at_node(layer, j));
  result.add(part, at_node(layer, j + 1));
  return result;
}

double PancakeDeformation::tilt_at(double layer, double place) const {
  const AcrossWidth<double>& places = width_grid().places;
  const int j = node_below(place);
  return (at_node(layer, j + 1).displacement - at_node(layer, j).displacement) / (width * (places[j + 1] - places[j]));
}

TurnMechanics PancakeDeformation::of_turn(int turn) const {
  const double layer = (turn + std::min(turn + 1.0, turns)) / 2;
  TurnMechanics result{{}, -HUGE_VAL, -HUGE_VAL};
  for (int j = 0; j < width_nodes; ++j) {
    const Stresses here = at_node(layer, j);
    result.mean.add(width_grid().weights[j], here);
    result.peak_hoop = std::max(result.peak_hoop, here.hoop);
    result.peak_strain = std::max(result.peak_strain, here.strain);
  }
  result.tilt = (at_node(layer, width_nodes - 1).displacement - at_node(layer, 0).displacement) / width;
  return result;
}

}  // namespace volute
