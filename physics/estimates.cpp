#include "physics/estimates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace volute {
namespace {

constexpr double pi = 3.14159265358979323846;
constexpr double mu0 = 4e-7 * pi;

double build(const StackShape& shape) { return shape.turns * shape.thickness; }
double pitch(const StackShape& shape) { return shape.width + shape.gap; }

/// Current density per ampere [1/m^2].
double turn_density(const StackShape& shape) { return 1 / (shape.thickness * shape.width); }

struct Node {
  double x, weight;
};

/// Four-point Gauss rules on panels of [0, length] that halve towards 0, where the integrands are nearly singular.
std::vector<Node> graded_rule(double length, int panels) {
  constexpr std::array<Node, 4> gauss = {{{0.0694318442029737, 0.1739274225687269},
                                          {0.3300094782075719, 0.3260725774312731},
                                          {0.6699905217924281, 0.3260725774312731},
                                          {0.9305681557970263, 0.1739274225687269}}};
  std::vector<Node> rule;
  for (int panel = 0; panel < panels; ++panel) {
    const double end = std::ldexp(length, -panel);
    const double start = panel + 1 < panels ? end / 2 : 0;
    for (const Node& node : gauss) rule.push_back({start + (end - start) * node.x, (end - start) * node.weight});
  }
  return rule;
}

/// Mutual inductance of two pancakes whose mid-planes are `distance` apart. Neumann's integral is done exactly over
/// both widths and by parts in the angle. For radii a and b, a chord c and s(z) = sqrt(z^2 + c^2), that leaves
///   mu0 (a b sin(angle) / c)^2 (s(distance + width) - 2 s(distance) + s(distance - width)),
/// which is bounded, to be integrated over a, b and half a turn.
double pancake_mutual(const StackShape& shape, double distance) {
  const std::vector<Node> radii = graded_rule(1, 3);
  const std::vector<Node> separations = graded_rule(build(shape), 10);
  double sum = 0;
  for (const Node& angle : graded_rule(pi, 14)) {
    const double sine = std::sin(angle.x), half_sine = std::sin(angle.x / 2);
    for (const Node& separation : separations) {
      const double span = build(shape) - separation.x;
      for (const Node& radius : radii) {
        const double a = shape.inner_radius + span * radius.x;
        const double ab = a * (a + separation.x);
        const double chord2 = separation.x * separation.x + 4 * ab * half_sine * half_sine;
        const auto s = [chord2](double z) { return std::sqrt(z * z + chord2); };
        const double widths = s(distance + shape.width) - 2 * s(distance) + s(distance - shape.width);
        sum += angle.weight * separation.weight * radius.weight * span * ab * ab * sine * sine / chord2 * widths;
      }
    }
  }
  return 2 * mu0 * turn_density(shape) * turn_density(shape) * sum;  // The loops cover b > a only.
}

struct Field {
  double radial, axial;
};

/// Field per ampere of one pancake at (r, z) from its centre. The law of Biot and Savart is integrated exactly over
/// the section, as a signed sum over its corners, and numerically over half a turn.
Field pancake_field(const StackShape& shape, const std::vector<Node>& angles, double r, double z) {
  Field field{0, 0};
  for (const Node& angle : angles) {
    const double cosine = std::cos(angle.x);
    const double p = r * cosine, s = r * std::sin(angle.x);
    for (const int outward : {-1, 1}) {
      for (const int upward : {-1, 1}) {
        const double c = shape.inner_radius + (outward > 0 ? build(shape) : 0) - p;
        const double h = z + upward * shape.width / 2;
        const double distance = std::sqrt(c * c + s * s + h * h);
        const double along_c = std::asinh(c / std::sqrt(s * s + h * h));
        const double along_h = std::asinh(h / std::sqrt(s * s + c * c));
        const double weight = outward * upward * angle.weight;
        field.radial -= weight * cosine * (distance + p * along_c);
        field.axial += weight * (h * along_c - p * along_h - s * std::atan(c * h / (s * distance)));
      }
    }
  }
  const double factor = mu0 * turn_density(shape) / (2 * pi);
  return {factor * field.radial, factor * field.axial};
}

/// Points (r, z) on a pancake's bore, rim and upper face. The stack's mirror symmetry covers the lower faces.
std::vector<std::array<double, 2>> surface_points(const StackShape& shape) {
  constexpr int axial_steps = 8, radial_steps = 20;
  std::vector<std::array<double, 2>> points;
  for (int i = 0; i < axial_steps; ++i) {
    const double z = shape.width * (static_cast<double>(i + 1) / axial_steps - 0.5);
    points.push_back({shape.inner_radius, z});
    points.push_back({shape.inner_radius + build(shape), z});
  }
  for (int i = 1; i < radial_steps; ++i)
    points.push_back({shape.inner_radius + build(shape) * (1 - std::cos(pi * i / radial_steps)) / 2, shape.width / 2});
  return points;
}

}  // namespace

double inductance(const StackShape& shape) {
  double sum = shape.pancakes * pancake_mutual(shape, 0);
  for (int apart = 1; apart < shape.pancakes; ++apart)
    sum += 2 * (shape.pancakes - apart) * pancake_mutual(shape, apart * pitch(shape));
  return sum;
}

double central_field_per_ampere(const StackShape& shape) {
  const double inner = shape.inner_radius, outer = inner + build(shape);
  const auto primitive = [=](double z) {
    return z * std::log((outer + std::hypot(outer, z)) / (inner + std::hypot(inner, z)));
  };
  double sum = 0;
  for (int pancake = 0; pancake < shape.pancakes; ++pancake) {
    const double z = (pancake - 0.5 * (shape.pancakes - 1)) * pitch(shape);
    sum += primitive(z + shape.width / 2) - primitive(z - shape.width / 2);
  }
  return mu0 * turn_density(shape) * sum / 2;
}

double radial_resistance(const StackShape& shape, double contact_resistance) {
  double sum = 0;
  for (int contact = 1; contact < shape.turns; ++contact)
    sum += contact_resistance / (2 * pi * (shape.inner_radius + contact * shape.thickness) * shape.width);
  return shape.pancakes * sum;
}

double peak_field(const StackShape& shape, double current, double background_field) {
  const int count = shape.pancakes;
  // On the surface the integrand has a logarithmic singularity: the last panel's arc must be short beside the section.
  const double slenderness = (shape.inner_radius + build(shape)) / std::min(build(shape), shape.width);
  const std::vector<Node> angles = graded_rule(pi, 10 + std::clamp(std::ilogb(slenderness), 0, 30));
  std::vector<Field> from_below(2 * count - 1);  // Entry count - 1 + k is due to the pancake k places lower.
  double peak = 0;
  // Under a uniform current |B| peaks on the surface. All pancakes are alike, so each offset is computed once.
  for (const auto& [r, z] : surface_points(shape)) {
    for (int k = 1 - count; k < count; ++k)
      from_below[count - 1 + k] = pancake_field(shape, angles, r, z + k * pitch(shape));
    for (int target = 0; target < count; ++target) {
      Field total{0, background_field};
      for (int source = 0; source < count; ++source) {
        total.radial += current * from_below[count - 1 + target - source].radial;
        total.axial += current * from_below[count - 1 + target - source].axial;
      }
      peak = std::max(peak, std::hypot(total.radial, total.axial));
    }
  }
  return peak;
}

}  // namespace volute
