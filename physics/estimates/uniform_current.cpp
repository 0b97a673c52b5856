#include "physics/estimates/uniform_current.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <vector>

#include "physics/estimates/outline.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {
namespace {

/// Remembers a function of two pancakes, since most pairs of a magnet are alike.
template <class Value>
class PairCache {
 public:
  explicit PairCache(const std::vector<PancakeShape>& pancakes) : pancakes_(pancakes) {
    std::map<std::array<double, 4>, long> known;
    for (const PancakeShape& p : pancakes)
      kinds_.push_back(known.try_emplace({p.turns, p.inner_radius, p.pitch, std::round(1e12 * p.width)}, known.size())
                           .first->second);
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

/// What the turns of one round pancake that lie outside those of another add to their mutual inductance. Neumann's
/// integral is done exactly over both widths and by parts in the angle. For radii a and b and a chord c, that leaves
///   mu0 (a b sin(angle) / c)^2 times a signed sum of sqrt(z^2 + c^2) over the distances z between their faces,
/// which is bounded, to be integrated over a, b and half a turn.
double outward_mutual(const PancakeShape& in, const PancakeShape& out) {
  const double least = std::max(out.inner_radius - in.inner_radius - in.build(), 0.0);
  const double most = out.inner_radius + out.build() - in.inner_radius;
  if (most <= least) return 0;
  const double distance = out.middle - in.middle, both = (in.width + out.width) / 2, step = (in.width - out.width) / 2;
  const std::vector<RulePoint> radii = graded_rule(1, 3);
  // The range of a has a kink wherever two edges line up.
  std::array<double, 4> kinks{least, out.inner_radius - in.inner_radius, most - in.build(), most};
  for (double& kink : kinks) kink = std::clamp(kink, least, most);
  std::sort(kinks.begin(), kinks.end());
  std::vector<RulePoint> separations;
  for (std::size_t k = 0; k + 1 < kinks.size(); ++k) {
    if (kinks[k + 1] == kinks[k]) continue;
    for (const RulePoint& node : graded_rule(kinks[k + 1] - kinks[k], 10))
      separations.push_back({kinks[k] + node.x, node.weight});
  }
  double sum = 0;
  for (const RulePoint& angle : graded_rule(pi, 14)) {
    const double sine = std::sin(angle.x), half_sine = std::sin(angle.x / 2);
    for (const RulePoint& separation : separations) {
      const double first = std::max(in.inner_radius, out.inner_radius - separation.x);
      const double span = std::min(in.inner_radius + in.build(), out.inner_radius + out.build() - separation.x) - first;
      for (const RulePoint& radius : radii) {
        const double a = first + span * radius.x;
        const double ab = a * (a + separation.x);
        const double chord2 = separation.x * separation.x + 4 * ab * half_sine * half_sine;
        const auto s = [chord2](double z) { return std::sqrt(z * z + chord2); };
        const double widths = s(distance + both) - s(distance + step) - s(distance - step) + s(distance - both);
        sum += angle.weight * separation.weight * radius.weight * span * ab * ab * sine * sine / chord2 * widths;
      }
    }
  }
  return mu0 * in.turn_density() * out.turn_density() * sum;
}

SectionField field_on_section(const PancakeShape& source, const PancakeShape& target) {
  // On the section the integrand has a logarithmic singularity: the last panel's arc must be short beside its size.
  // Away from it, the arc need only be short beside the distance.
  const double apart = std::abs(source.middle - target.middle) - (source.width + target.width) / 2;
  const double radius = source.inner_radius + source.build(), size = std::min(source.build(), source.width);
  const int panels = 10 + std::clamp(std::ilogb(radius / size), 0, 30);
  const std::vector<RulePoint> angles =
      graded_rule(pi, apart > size / 64 ? std::clamp(4 + std::ilogb(radius / apart), 4, panels) : panels);
  SectionField field;
  for (int r = 0; r < SectionField::radii; ++r) {
    for (int h = 0; h < SectionField::heights; ++h) {
      const double z = target.middle + target.width * (h / (SectionField::heights - 1.0) - 0.5);
      field.at[r][h] =
          field_of(source, angles, target.inner_radius + target.build() * SectionField::depth(r), z - source.middle);
    }
  }
  return field;
}

double mutual_inductance(const PancakeShape& a, const PancakeShape& b, const MagnetShape& shape) {
  return outward_mutual(a, b) + outward_mutual(b, a) + mutual_from_outline(a, b, shape);
}

}  // namespace

double inductance(const MagnetShape& shape) {
  const std::vector<double> mutuals = mutual_inductances(shape, shape.pancakes);
  return std::accumulate(mutuals.begin(), mutuals.end(), 0.0);
}

std::vector<double> mutual_inductances(const MagnetShape& shape, const std::vector<PancakeShape>& others) {
  std::vector<PancakeShape> all = shape.pancakes;
  all.insert(all.end(), others.begin(), others.end());
  PairCache<double> cache(all);
  const auto mutual = [&](const PancakeShape& a, const PancakeShape& b) { return mutual_inductance(a, b, shape); };
  std::vector<double> sums(others.size());
  for (std::size_t k = 0; k < others.size(); ++k) {
    for (std::size_t p = 0, other = shape.pancakes.size() + k; p < shape.pancakes.size(); ++p)
      sums[k] += all[p].middle < all[other].middle ? cache.of(p, other, mutual) : cache.of(other, p, mutual);
  }
  return sums;
}

double central_field_per_ampere(const MagnetShape& shape) {
  double sum = 0;
  for (const PancakeShape& pancake : shape.pancakes) {
    const double inner = pancake.inner_radius, outer = inner + pancake.build();
    const auto primitive = [=](double z) {
      return z * std::log((outer + std::hypot(outer, z)) / (inner + std::hypot(inner, z)));
    };
    sum += pancake.share *
           (mu0 * pancake.turn_density() / 2 *
                (primitive(pancake.middle + pancake.width / 2) - primitive(pancake.middle - pancake.width / 2)) +
            field_from_outline(pancake, shape));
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

double SectionField::depth(int radius) { return (1 - std::cos(pi * radius / (radii - 1))) / 2; }

AxialField SectionField::within(double part_of_build, double part_of_width) const {
  int r = 0;
  while (r + 2 < radii && depth(r + 1) < part_of_build) ++r;
  const double outer = (part_of_build - depth(r)) / (depth(r + 1) - depth(r));
  const double height = part_of_width * (heights - 1);
  const int h = std::min(static_cast<int>(height), heights - 2);
  AxialField sum;
  for (const int i : {0, 1}) {
    for (const int j : {0, 1}) {
      const double weight = (i == 1 ? outer : 1 - outer) * (j == 1 ? height - h : 1 - height + h);
      sum.radial += weight * at[r + i][h + j].radial;
      sum.axial += weight * at[r + i][h + j].axial;
    }
  }
  return sum;
}

double SectionField::peak(double current, double background, const SectionField& applied) const {
  double largest = 0;
  for (int r = 0; r < radii; ++r) {
    for (int h = 0; h < heights; ++h) {
      largest = std::max(largest, std::hypot(current * at[r][h].radial + applied.at[r][h].radial,
                                             current * at[r][h].axial + applied.at[r][h].axial + background));
    }
  }
  return largest;
}

std::vector<SectionField> section_fields(const MagnetShape& shape, const std::vector<PancakeShape>& sources) {
  std::vector<PancakeShape> all = shape.pancakes;
  all.insert(all.end(), sources.begin(), sources.end());
  PairCache<SectionField> cache(all);
  std::vector<SectionField> totals(shape.pancakes.size());
  for (std::size_t target = 0; target < totals.size(); ++target) {
    for (std::size_t source = totals.size(); source < all.size(); ++source) {
      const SectionField& field = cache.of(source, target, field_on_section);
      for (int r = 0; r < SectionField::radii; ++r) {
        for (int h = 0; h < SectionField::heights; ++h) {
          totals[target].at[r][h].radial += all[source].share * field.at[r][h].radial;
          totals[target].at[r][h].axial += all[source].share * field.at[r][h].axial;
        }
      }
    }
  }
  return totals;
}

}  // namespace volute
