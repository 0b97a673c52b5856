#include "discretization/mesher/stack_layout.hpp"

#include <algorithm>
#include <cmath>

#include "discretization/mesher/cross_section.hpp"

namespace volute {

StackLayout::StackLayout(const Stack& stack)
    : pancakes_(static_cast<int>(stack.pancakes.size())),
      width_(stack.tape_width),
      pitch_(stack.tape_width + stack.gap),
      nearest_size_(stack.tape_width / std::max(stack.axial_cells, 4)),
      size_slope_(std::log(stack.air_growth)) {
  const EffectiveTurn& last = stack.pancakes.front().back();
  const int turns = last.first + last.turns;
  inner_bore = stack.inner_radius - stack.terminal_thickness;
  winding_inner = stack.inner_radius + stack.tape_thickness * (stack.sectors - 1) / (2 * stack.sectors);
  winding_outer = winding_inner + turns * stack.tape_thickness;
  outer_bore = stack.inner_radius + (turns + 1) * stack.tape_thickness + stack.terminal_thickness;
  top = (pancakes_ * pitch_ - stack.gap) / 2;
  far_radius = stack.air_size * std::hypot(outer_bore, top);
  far_height = std::max(far_radius, top + 2 * stack.lead_length);
}

int StackLayout::pancake_below(double z) const {
  return static_cast<int>(std::clamp(std::floor((z + top) / pitch_) + 1, 1.0, static_cast<double>(pancakes_)));
}

double StackLayout::cell_size(double r, double z) const {
  const int pancake = pancake_below(z);
  double dz = std::max({bottom_of(pancake) - z, z - bottom_of(pancake) - width_, 0.0});
  if (pancake < pancakes_) dz = std::min(dz, bottom_of(pancake + 1) - z);
  const double dr = std::max({winding_inner - r, r - winding_outer, 0.0});
  return nearest_size_ + size_slope_ * std::hypot(dr, dz);
}

double StackLayout::swing(double r, double z) const {
  const int pancake = pancake_below(z);
  const double above = z - bottom_of(pancake) - width_;
  const double across_gap = pancake < pancakes_ && above > 0 ? above / (pitch_ - width_) : 0;
  const double inside = (r - inner_bore) / (winding_inner - inner_bore);
  const double outside = (outer_bore - r) / (outer_bore - winding_outer);
  return winding_sense(pancake) * (1 - 2 * across_gap) * std::clamp(std::min(inside, outside), 0.0, 1.0);
}

std::vector<PlanePoint> StackLayout::divide(PlanePoint from, PlanePoint to) const {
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
