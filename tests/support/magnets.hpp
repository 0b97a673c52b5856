#pragma once

#include <vector>

#include "discretization/mesher/stack.hpp"
#include "discretization/partition/cell_records.hpp"
#include "discretization/partition/partition.hpp"
#include "physics/magnetic/segments.hpp"

namespace volute::test {

/// Layers of the given numbers of turns. A 0 stands for one resolved turn.
inline std::vector<EffectiveTurn> layers_of(const std::vector<int>& sizes) {
  std::vector<EffectiveTurn> layers;
  int first = 0;
  for (const int size : sizes) {
    layers.push_back({first, size == 0 ? 1 : size, size == 0});
    first += layers.back().turns;
  }
  return layers;
}

/// Of a few thousand cells.
inline Stack tiny_stack(const std::vector<std::vector<int>>& pancakes, int sectors = 8) {
  Stack stack;
  for (const std::vector<int>& sizes : pancakes) stack.pancakes.push_back(layers_of(sizes));
  stack.inner_radius = 5e-3;
  stack.tape_thickness = 2e-4;
  stack.tape_width = 4e-3;
  stack.gap = pancakes.size() > 1 ? 1e-3 : 0;
  stack.terminal_thickness = 1e-3;
  stack.lead_length = 2e-3;
  stack.sectors = sectors;
  stack.axial_cells = 2;
  stack.air_size = 2;
  stack.air_growth = 3;
  return stack;
}

/// A meshed stack with its unknowns, set up as a run does.
struct Magnet {
  explicit Magnet(const Stack& from, const std::vector<Defect>& defects = {}, bool fixed_lead_ends = true)
      : stack(from),
        mesh(mesh_stack(stack)),
        topology(mesh),
        magnetic(number_magnetic(topology,
                                 [&](int cell) {
                                   return in_defective_turn(cell_record(topology, cell),
                                                            conductor_record(topology, cell), defects);
                                 })),
        thermal(number_thermal(topology, fixed_lead_ends)),
        subdomain(Partition(topology, magnetic, thermal, 1).subdomain(0)) {}
  Magnet(const Magnet&) = delete;
  Magnet& operator=(const Magnet&) = delete;

  Stack stack;
  Mesh mesh;
  Topology topology;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;
  Subdomain subdomain;
};

}  // namespace volute::test
