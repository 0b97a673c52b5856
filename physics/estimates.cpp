#include "physics/estimates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "physics/magnet.hpp"
#include "physics/racetrack.hpp"

namespace volute {
namespace {

/// Current density per ampere [1/m^2].
double turn_density(const PancakeShape& shape) { return 1 / (shape.pitch * shape.width); }

/// Remembers a function of two pancakes, since most pairs of a magnet are alike.
template <class Value>
class PairCache {
 public:
  explicit PairCache(const std::vector<PancakeShape>& pancakes) : pancakes_(pancakes) {
    std::map<std::array<double, 4>, long> known;
    for (const PancakeShape& p : pancakes)
      kinds_.push_back(known.try_emplace({p.turns, p.inner_radius, p.pitch, p.width}, known.size()).first->second);
  }

  template <class Work>
  const Value& of(std::size_t a, std::size_t b, const Work& work) {
    const long nanometres = std::lround(1e9 * (pancakes_[b].middle - pancakes_[a].middle));
    const auto [entry, is_new] = values_.try_emplace({kinds_[a], kinds_[b], nanometres});
    if (is_new) entry->second = work(pancakes_[a], pancakes_[b]);
    return entry->second;
  }

 private:
  const std::vector<PancakeShape>& pancakes_;
  std::vector<long> kinds_;
  std::map<std::array<long, 3>, Value> values_;
};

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

/// What the turns of one round pancake that lie outside those of another add to their mutual inductance. Neumann's
/// integral is done exactly over both widths and by parts in the angle. For radii a and b and a chord c, that leaves
///   mu0 (a b sin(angle) / c)^2 times a signed sum of sqrt(z^2 + c^2) over the distances z between their faces,
/// which is bounded, to be integrated over a, b and half a turn.
double outward_mutual(const PancakeShape& in, const PancakeShape& out) {
  const double least = std::max(out.inner_radius - in.inner_radius - in.build(), 0.0);
  const double most = out.inner_radius + out.build() - in.inner_radius;
  if (most <= least) return 0;
  const double distance = out.middle - in.middle, both = (in.width + out.width) / 2, step = (in.width - out.width) / 2;
  const std::vector<Node> radii = graded_rule(1, 3);
  // The range of a has a kink wherever two edges line up.
  std::array<double, 4> kinks{least, out.inner_radius - in.inner_radius, most - in.build(), most};
  for (double& kink : kinks) kink = std::clamp(kink, least, most);
  std::sort(kinks.begin(), kinks.end());
  std::vector<Node> separations;
  for (std::size_t k = 0; k + 1 < kinks.size(); ++k) {
    if (kinks[k + 1] == kinks[k]) continue;
    for (const Node& node : graded_rule(kinks[k + 1] - kinks[k], 10))
      separations.push_back({kinks[k] + node.x, node.weight});
  }
  double sum = 0;
  for (const Node& angle : graded_rule(pi, 14)) {
    const double sine = std::sin(angle.x), half_sine = std::sin(angle.x / 2);
    for (const Node& separation : separations) {
      const double first = std::max(in.inner_radius, out.inner_radius - separation.x);
      const double span = std::min(in.inner_radius + in.build(), out.inner_radius + out.build() - separation.x) - first;
      for (const Node& radius : radii) {
        const double a = first + span * radius.x;
        const double ab = a * (a + separation.x);
        const double chord2 = separation.x * separation.x + 4 * ab * half_sine * half_sine;
        const auto s = [chord2](double z) { return std::sqrt(z * z + chord2); };
        const double widths = s(distance + both) - s(distance + step) - s(distance - step) + s(distance - both);
        sum += angle.weight * separation.weight * radius.weight * span * ab * ab * sine * sine / chord2 * widths;
      }
    }
  }
  return mu0 * turn_density(in) * turn_density(out) * sum;
}

struct Field {
  double radial, axial;
};

/// Field per ampere of one pancake at (r, z) from its centre. The law of Biot and Savart is integrated exactly over
/// the section, as a signed sum over its corners, and numerically over half a turn.
Field pancake_field(const PancakeShape& shape, const std::vector<Node>& angles, double r, double z) {
  Field field{0, 0};
  for (const Node& angle : angles) {
    const double cosine = std::cos(angle.x);
    const double p = r * cosine, s = r * std::sin(angle.x);
    for (const int outward : {-1, 1}) {
      for (const int upward : {-1, 1}) {
        const double c = shape.inner_radius + (outward > 0 ? shape.build() : 0) - p;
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

/// Points (r, z) on a pancake's bore, rim and faces.
std::vector<std::array<double, 2>> surface_points(const PancakeShape& shape) {
  constexpr int axial_steps = 8, radial_steps = 20;
  std::vector<std::array<double, 2>> points;
  for (int i = 0; i <= axial_steps; ++i) {
    const double z = shape.middle + shape.width * (static_cast<double>(i) / axial_steps - 0.5);
    for (const double depth : {0.0, shape.build()}) points.push_back({shape.inner_radius + depth, z});
  }
  for (int i = 1; i < radial_steps; ++i) {
    const double r = shape.inner_radius + shape.build() * (1 - std::cos(pi * i / radial_steps)) / 2;
    for (const double face : {-0.5, 0.5}) points.push_back({r, shape.middle + face * shape.width});
  }
  return points;
}

std::vector<Field> fields_on_surface(const PancakeShape& source, const PancakeShape& target) {
  // On the surface the integrand has a logarithmic singularity: the last panel's arc must be short beside the section.
  const double slenderness = (source.inner_radius + source.build()) / std::min(source.build(), source.width);
  const std::vector<Node> angles = graded_rule(pi, 10 + std::clamp(std::ilogb(slenderness), 0, 30));
  std::vector<Field> fields;
  for (const auto& [r, z] : surface_points(target))
    fields.push_back(pancake_field(source, angles, r, z - source.middle));
  return fields;
}

}  // namespace

double inductance(const MagnetShape& shape) {
  const auto mutual = [&](const PancakeShape& a, const PancakeShape& b) {
    return outward_mutual(a, b) + outward_mutual(b, a) + mutual_from_straights(a, b, shape.straight_length);
  };
  PairCache<double> cache(shape.pancakes);
  double sum = 0;
  for (std::size_t a = 0; a < shape.pancakes.size(); ++a) {
    for (std::size_t b = a; b < shape.pancakes.size(); ++b) sum += (a == b ? 1 : 2) * cache.of(a, b, mutual);
  }
  return sum;
}

double central_field_per_ampere(const MagnetShape& shape) {
  double sum = 0;
  for (const PancakeShape& pancake : shape.pancakes) {
    const double inner = pancake.inner_radius, outer = inner + pancake.build();
    const auto primitive = [=](double z) {
      return z * std::log((outer + std::hypot(outer, z)) / (inner + std::hypot(inner, z)));
    };
    sum += mu0 * turn_density(pancake) / 2 *
               (primitive(pancake.middle + pancake.width / 2) - primitive(pancake.middle - pancake.width / 2)) +
           field_from_straights(pancake, shape.straight_length);
  }
  return sum;
}

double radial_resistance(const PancakeShape& pancake, double straight_length, double contact_resistance) {
  double sum = 0;
  for (int contact = 1; contact + 1 <= pancake.turns; ++contact) {
    const double length = 2 * pi * (pancake.inner_radius + contact * pancake.pitch) + 2 * straight_length;
    sum += contact_resistance / (length * pancake.width);
  }
  return sum;
}

// Under a uniform current |B| peaks on the surface.
std::vector<double> peak_fields(const MagnetShape& shape, double current, double background_field) {
  PairCache<std::vector<Field>> cache(shape.pancakes);
  std::vector<double> peaks(shape.pancakes.size());
  for (std::size_t target = 0; target < peaks.size(); ++target) {
    std::vector<Field> totals(surface_points(shape.pancakes[target]).size(), Field{0, background_field});
    for (std::size_t source = 0; source < peaks.size() && current != 0; ++source) {
      const std::vector<Field>& fields = cache.of(source, target, fields_on_surface);
      for (std::size_t k = 0; k < totals.size(); ++k)
        totals[k] = {totals[k].radial + current * fields[k].radial, totals[k].axial + current * fields[k].axial};
    }
    for (const Field& total : totals) peaks[target] = std::max(peaks[target], std::hypot(total.radial, total.axial));
  }
  return peaks;
}

}  // namespace volute
