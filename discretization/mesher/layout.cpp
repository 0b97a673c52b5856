#include "discretization/mesher/layout.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/core/vec3.hpp"

namespace volute {
namespace {

/// Makes one ring of two. `away` is 1 for outer rings and -1 for inner ones.
void share(Layout::Ring& a, Layout::Ring& b, double away, double pitch) {
  const auto further = [&](double first, double second) { return away * first > away * second ? first : second; };
  a.bore = b.bore = further(a.bore, b.bore);
  // A smaller step is taken up by a slant in the gap, which spares a sliver of a cell.
  if (std::abs(a.winding - b.winding) > pitch / 4) a.tube_edge = b.tube_edge = further(a.winding, b.winding);
}

double swing_of(const Layout::Pancake& pancake, double r) {
  const auto towards = [&](const Layout::Ring& ring) { return (r - ring.bore) / (ring.winding - ring.bore); };
  return pancake.sense * pancake.pitch * std::clamp(std::min(towards(pancake.inner), towards(pancake.outer)), 0.0, 1.0);
}

}  // namespace

Layout::Layout(const MagnetPlan& plan)
    : size_slope_(std::log(plan.air_growth)), straight_length_(plan.straight_length), narrowest_bore_(HUGE_VAL) {
  const double last_turn = plan.planes.back();
  double radius = 0, height = 0;
  for (const PancakePlan& given : plan.pancakes) {
    const int lines = given.layers.back().first + given.layers.back().turns;
    const double inner = given.inner_radius + given.pitch * last_turn / 2, outer = inner + lines * given.pitch;
    Pancake next{{given.inner_radius - plan.ring_thickness(given), inner, inner},
                 {given.inner_radius + (lines + 1) * given.pitch + plan.ring_thickness(given), outer, outer},
                 given.bottom,
                 given.bottom + given.width,
                 given.pitch,
                 given.width / plan.air_cells,
                 1,
                 given.stack == static_cast<int>(stack_start_.size()),
                 true};
    narrowest_bore_ = std::min(narrowest_bore_, inner);
    radius = std::max(radius, next.outer.bore + given.overband);
    height = std::max({height, -next.bottom, next.top});
    if (next.first) {
      stack_start_.push_back(static_cast<int>(pancakes.size()));
    } else {
      Pancake& below = pancakes.back();
      const auto ring = below.sense > 0 ? &Pancake::inner : &Pancake::outer;
      below.last = false;
      below.clearances[1] = next.clearances[0] = next.bottom - below.top;
      next.sense = -below.sense;
      share(below.*ring, next.*ring, next.sense, std::min(below.pitch, next.pitch));
    }
    pancakes.push_back(next);
  }
  stack_start_.push_back(static_cast<int>(pancakes.size()));
  for (std::size_t p = 0; p < pancakes.size(); ++p)
    pancakes[p].rim = pancakes[p].outer.bore + plan.pancakes[p].overband;
  for (const PlatePlan& plate : plan.plates) {
    add_plate(plan, plate);
    height = std::max({height, -plates.back().bottom, plates.back().top});
  }
  far_radius = plan.air_size * std::hypot(radius + plan.straight_length / 2, height);
  far_height = std::max(far_radius, height + 2 * plan.lead_length);
}

// Its cells follow those of the windings, so that a hot spot's heat reaches it where it should.
void Layout::add_plate(const MagnetPlan& plan, const PlatePlan& given) {
  constexpr int least_cells = 8;
  const std::array sides{(given.lower > 0 ? given.lower : given.upper) - 1,
                         (given.upper > 0 ? given.upper : given.lower) - 1};
  Pancake &below = pancakes[sides[0]], &above = pancakes[sides[1]];
  const double air = sides[0] != sides[1] ? (above.bottom - below.top - given.thickness) / 2
                                          : std::min(given.thickness, (below.top - below.bottom) / 4) / 8;
  if (given.lower > 0) below.clearances[1] = 2 * air;
  if (given.upper > 0) above.clearances[0] = 2 * air;
  Plate& plate = plates.emplace_back();
  plate.bottom = given.lower > 0 ? below.top + air : above.bottom - air - given.thickness;
  plate.top = plate.bottom + given.thickness;

  const double slack = std::min(below.pitch, above.pitch) / plan.strands / 4;
  double from = std::min(below.inner.winding, above.inner.winding),
         to = std::max(below.outer.winding, above.outer.winding);
  if (given.lower > 0 && below.sense > 0) {
    from = std::max(below.inner.tube_edge, above.inner.tube_edge) + slack;
  } else {
    to = std::min(below.outer.tube_edge, above.outer.tube_edge) - slack;
  }
  std::vector<double> lines;
  for (const int p : sides) {
    for (const EffectiveTurn& layer : plan.pancakes[p].layers)
      lines.push_back(pancakes[p].inner.winding + layer.first * pancakes[p].pitch);
  }
  std::sort(lines.begin(), lines.end());
  plate.radii = {from};
  const auto reach = [&](double line) {
    const double start = plate.radii.back(), cells = std::ceil(least_cells * (line - start) / (to - from));
    for (int k = 1; k < cells; ++k) plate.radii.push_back(start + (line - start) * k / cells);
    plate.radii.push_back(line);
  };
  for (const double line : lines) {
    if (line > plate.radii.back() + 2 * slack && line < to - 2 * slack) reach(line);
  }
  reach(to);
}

int Layout::pancake_below(std::size_t stack, double z) const {
  const auto above =
      std::upper_bound(pancakes.begin() + stack_start_[stack] + 1, pancakes.begin() + stack_start_[stack + 1], z,
                       [](double height, const Pancake& pancake) { return height < pancake.bottom; });
  return static_cast<int>(above - pancakes.begin()) - 1;
}

double Layout::cell_size(double r, double z) const {
  double size = HUGE_VAL;
  // False once this pancake and those beyond it are too far away to matter.
  const auto consider = [&](const Pancake& pancake) {
    const double dz = std::max({pancake.bottom - z, z - pancake.top, 0.0});
    const double dr = std::max({pancake.inner.winding - r, r - pancake.outer.winding, 0.0});
    size = std::min(size, pancake.nearest_size + size_slope_ * std::hypot(dr, dz));
    return size_slope_ * dz < size;
  };
  for (std::size_t stack = 0; stack + 1 < stack_start_.size(); ++stack) {
    int down = pancake_below(stack, z), up = down + 1;
    while (down >= stack_start_[stack] && consider(pancakes[down])) --down;
    while (up < stack_start_[stack + 1] && consider(pancakes[up])) ++up;
  }
  return size;
}

double Layout::tetrahedron_size(double r, double z) const {
  return std::min(0.75 * cell_size(r, z), size_slope_ * (std::max(r, narrowest_bore_) + straight_length_ / pi));
}

double Layout::swing(double r, double z) const {
  double sum = 0;
  for (std::size_t stack = 0; stack + 1 < stack_start_.size(); ++stack) {
    const Pancake* const below = &pancakes[pancake_below(stack, z)];
    const double across_gap = below->last || z <= below->top ? 0 : (z - below->top) / (below[1].bottom - below->top);
    sum += (1 - across_gap) * swing_of(*below, r) + (across_gap > 0 ? across_gap * swing_of(below[1], r) : 0);
  }
  return sum;
}

std::vector<PlanePoint> Layout::divide(PlanePoint from, PlanePoint to) const {
  const double length = std::hypot(to[0] - from[0], to[1] - from[1]);
  if (length == 0) return {};
  const auto at = [&](double part) {
    return PlanePoint{from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])};
  };
  // March in small fractions of a cell, then share the marks out evenly.
  constexpr int marks_per_cell = 32;
  std::vector<double> marks{0};
  while (marks.back() < 1) {
    const PlanePoint point = at(marks.back());
    marks.push_back(marks.back() + cell_size(point[0], point[1]) / (marks_per_cell * length));
  }
  const std::size_t steps = marks.size() - 1,
                    cells = std::max<std::size_t>(1, (steps + marks_per_cell / 2) / marks_per_cell);
  std::vector<PlanePoint> points;
  for (std::size_t cell = 1; cell < cells; ++cell) points.push_back(at(marks[cell * steps / cells]));
  points.push_back(to);
  return points;
}

}  // namespace volute
