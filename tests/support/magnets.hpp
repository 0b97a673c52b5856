#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "discretization/mesher/magnet_plan.hpp"
#include "discretization/mesher/sweep_path.hpp"
#include "physics/winding/segments.hpp"
#include "tests/support/whole.hpp"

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

/// Stacks the pancakes of a plan about z = 0.
inline void stack_up(MagnetPlan& plan, double gap) {
  std::map<int, double> tops;
  for (PancakePlan& pancake : plan.pancakes) {
    pancake.bottom = tops.count(pancake.stack) > 0 ? tops[pancake.stack] + gap : 0;
    tops[pancake.stack] = pancake.bottom + pancake.width;
  }
  for (PancakePlan& pancake : plan.pancakes) pancake.bottom -= tops[pancake.stack] / 2;
}

/// Gives every pancake the same cells across its width, and the air cells to match.
inline void divide_width(MagnetPlan& plan, int cells, double grading = 1) {
  for (PancakePlan& pancake : plan.pancakes) pancake.levels = axial_levels(cells, grading);
  plan.air_cells = std::max(cells, 4);
}

inline int sectors_of(const MagnetPlan& plan) { return static_cast<int>(plan.planes.size()); }

/// Of a few thousand cells.
inline MagnetPlan tiny_stack(const std::vector<std::vector<int>>& pancakes, int sectors = 8) {
  MagnetPlan plan;
  for (const std::vector<int>& sizes : pancakes) {
    const std::vector<EffectiveTurn> layers = layers_of(sizes);
    plan.pancakes.push_back({layers, 1.0 * layers.back().first + layers.back().turns, 5e-3, 2e-4, 4e-3});
  }
  stack_up(plan, 1e-3);
  plan.terminal_thickness = 1e-3;
  plan.lead_length = 2e-3;
  plan.planes = SweepPath(plan).equal_planes(sectors);
  divide_width(plan, 2);
  plan.air_size = 2;
  plan.air_growth = 3;
  return plan;
}

/// A meshed stack with its unknowns, set up as a run does.
struct Magnet {
  explicit Magnet(const MagnetPlan& from, const std::vector<Defect>& defects = {}, bool fixed_lead_ends = true)
      : plan(from),
        mesh(mesh_magnet(plan)),
        topology(mesh),
        magnetic(number_magnetic(topology, analyse_air(topology),
                                 [&](int cell) {
                                   return in_defective_turn(cell_record(topology, cell),
                                                            conductor_record(topology, cell), defects);
                                 })),
        thermal(number_thermal(topology, fixed_lead_ends)),
        subdomain(whole_subdomain(topology, magnetic, thermal)) {}
  Magnet(const Magnet&) = delete;
  Magnet& operator=(const Magnet&) = delete;

  MagnetPlan plan;
  Mesh mesh;
  Topology topology;
  MagneticNumbering magnetic;
  ThermalNumbering thermal;
  Subdomain subdomain;
};

}  // namespace volute::test
