#include "physics/winding/round_winding.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "physics/winding/magnet.hpp"

namespace volute {

std::vector<RulePoint> graded_rule(double length, int panels) {
  constexpr std::array<RulePoint, 4> gauss = {{{0.0694318442029737, 0.1739274225687269},
                                               {0.3300094782075719, 0.3260725774312731},
                                               {0.6699905217924281, 0.3260725774312731},
                                               {0.9305681557970263, 0.1739274225687269}}};
  std::vector<RulePoint> rule;
  for (int panel = 0; panel < panels; ++panel) {
    const double end = std::ldexp(length, -panel);
    const double start = panel + 1 < panels ? end / 2 : 0;
    for (const RulePoint& node : gauss) rule.push_back({start + (end - start) * node.x, (end - start) * node.weight});
  }
  return rule;
}

// The law of Biot and Savart is integrated exactly over the section, as a signed sum over its corners.
AxialField field_of(const PancakeShape& shape, const std::vector<RulePoint>& angles, double r, double z) {
  AxialField field;
  for (const RulePoint& angle : angles) {
    const double cosine = std::cos(angle.x);
    const double p = r * cosine, s = std::max(r * std::sin(angle.x), 1e-30);
    for (const int outward : {-1, 1}) {
      for (const int upward : {-1, 1}) {
        const double c = shape.inner_radius + (outward > 0 ? shape.build() : 0) - p;
        const double h = z + upward * shape.width / 2;
        const double distance = std::sqrt(c * c + s * s + h * h);
        const double along_c = std::asinh(c / std::sqrt(s * s + h * h));
        const double along_h = std::asinh(h / std::sqrt(s * s + c * c));
        const double weight = outward * upward * angle.weight;
        const double common = h * along_c - s * std::atan(c * h / (s * distance));
        field.radial -= weight * cosine * (distance + p * along_c);
        field.axial += weight * (common - p * along_h);
        field.potential +=
            weight * cosine * ((h * distance + (c * c + s * s) * along_h) / 2 + p * (common + c * along_h));
      }
    }
  }
  const double factor = mu0 * shape.turn_density() / (2 * pi);
  return {factor * field.radial, factor * field.axial, factor * field.potential};
}

// The last panel's arc must be short beside the distance from the section.
AxialField field_at(const PancakeShape& shape, double r, double z) {
  constexpr int fewest = 3, most = 14;
  static const auto rules = [] {
    std::array<std::vector<RulePoint>, most + 1> all;
    for (int panels = fewest; panels <= most; ++panels) all[panels] = graded_rule(pi, panels);
    return all;
  }();
  const double outer = shape.inner_radius + shape.build();
  const double apart = std::hypot(std::max({shape.inner_radius - r, r - outer, 0.0}),
                                  std::max(std::abs(z - shape.middle) - shape.width / 2, 0.0));
  const double panels = apart > 0 ? 3 + std::log2(1e-9 + std::sqrt(r * outer) / apart) : most;
  return field_of(shape, rules[static_cast<int>(std::clamp<double>(panels, fewest, most))], r, z - shape.middle);
}

}  // namespace volute
