#include "physics/estimates/load_line.hpp"

#include <algorithm>

#include "physics/winding/tape_pieces.hpp"

namespace volute {
namespace {

KOKKOS_INLINE_FUNCTION AxialField between(const AxialField& a, const AxialField& b, double part) {
  return {a.radial + part * (b.radial - a.radial), a.axial + part * (b.axial - a.axial)};
}

/// In the field at the middle of that turn's thickness.
LoadLine::Spot spot_at(double turn, const PancakeShape& pancake, const SectionField& field,
                       const SectionField& applied) {
  const double depth = std::min((std::floor(turn) + 0.5) / pancake.turns, 1.0);
  LoadLine::Spot spot;
  spot.turn = turn;
  for (int h = 0; h < SectionField::heights; ++h) {
    spot.per_ampere[h] = field.within(depth, h / (SectionField::heights - 1.0));
    spot.applied[h] = applied.within(depth, h / (SectionField::heights - 1.0));
  }
  return spot;
}

/// The field is smooth over the width, while Ic has a sharp peak where it lies in the tape's plane.
Vector critical_currents(const Array<LoadLine::Spot>& spots, const SharedLaws& laws, double current,
                         double background) {
  constexpr int points_between_heights = 8, points = points_between_heights * (SectionField::heights - 1);
  Vector result("load_line::critical_currents", spots.extent(0));
  Kokkos::parallel_for(
      "load_line::critical_currents", Range(0, spots.extent_int(0)), KOKKOS_LAMBDA(int s) {
        const LoadLine::Spot& spot = spots(s);
        for (int k = 0; k < points; ++k) {
          const int h = k / points_between_heights;
          const double part = (k % points_between_heights + 0.5) / points_between_heights;
          const AxialField own = between(spot.per_ampere[h], spot.per_ampere[h + 1], part),
                           applied = between(spot.applied[h], spot.applied[h + 1], part);
          const double radial = current * own.radial + applied.radial,
                       axial = current * own.axial + applied.axial + background;
          result(s) +=
              spot.critical / points *
              laws.shapes[spot.shape](laws.initial_temperature, ::hypot(radial, axial), ::atan2(axial, radial));
        }
      });
  return result;
}

}  // namespace

LoadLine::LoadLine(const MagnetShape& shape, const MagnetLaws& laws, const std::vector<Defect>& defects,
                   const std::vector<PancakeShape>& coils)
    : fields_(section_fields(shape, shape.pancakes)), applied_(section_fields(shape, coils)), laws_(laws) {
  std::vector<Spot> spots;
  for (int p = 1; p <= static_cast<int>(shape.pancakes.size()); ++p) {
    const PancakeShape& pancake = shape.pancakes[p - 1];
    // The field changes little within each of these stretches, so their weakest tape is at their deepest dip.
    for (int r = 0; r + 1 < SectionField::radii; ++r) {
      const TapePiece stretch{pancake.turns * SectionField::depth(r), pancake.turns * SectionField::depth(r + 1), 1};
      const auto weakest = weakest_sound_tape({stretch}, p, laws, defects);
      if (!weakest || pancake.share == 0) continue;
      for (const double end : {stretch.from, stretch.to * (1 - 1e-12)}) {
        Spot& spot = spots.emplace_back(spot_at(weakest->turn.value_or(end), pancake, fields_[p - 1], applied_[p - 1]));
        spot.pancake = p;
        spot.shape = laws.parts[p].shape;
        spot.critical = weakest->factor * laws.parts[p].critical * pancake.width / std::abs(pancake.share);
      }
    }
  }
  spots_ = to_device("load_line::spots", spots);
}

LoadLine::Weakest LoadLine::weakest_tape(double current, double background) const {
  const std::vector<double> criticals = to_host(critical_currents(spots_, laws_, current, background));
  if (criticals.empty()) return {};
  const auto least = std::min_element(criticals.begin(), criticals.end());
  const Spot spot = host_mirror(spots_)(least - criticals.begin());
  return {*least, spot.pancake, spot.turn};
}

double LoadLine::critical_current(double sense, double background) const {
  const auto holds = [&](double size) { return size < weakest_tape(sense * size, background).critical_current; };
  double low = 0, high = weakest_tape(0, background).critical_current;
  if (high == 0 || !std::isfinite(high)) return high;
  while (holds(high)) high *= 2;  // A magnet that opposes its background may raise its own Ic
  while (high - low > 1e-7 * high) (holds((low + high) / 2) ? low : high) = (low + high) / 2;
  return high;
}

double LoadLine::peak_field(double current, double background) const {
  double peak = 0;
  for (std::size_t p = 0; p < fields_.size(); ++p)
    peak = std::max(peak, fields_[p].peak(current, background, applied_[p]));
  return peak;
}

}  // namespace volute
