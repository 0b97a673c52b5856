#pragma once

#include "physics/estimates/uniform_current.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// What a magnet's tape can carry at the initial temperature, with one current spread evenly in every turn. Each Ic is
/// Jc summed over the width, at the local field and angle. Dips along the tape count, and tape inside defects does not.
class LoadLine {
 public:
  /// Pancake p, from 1, has the laws of part p. The coils keep the currents that are their shares [A].
  LoadLine(const MagnetShape& shape, const MagnetLaws& laws, const std::vector<Defect>& defects,
           const std::vector<PancakeShape>& coils = {});

  struct Weakest {
    double critical_current = HUGE_VAL;  ///< [A]
    int pancake{};                       ///< 0 if all tape lies in defects
    double turn{};
  };

  /// The background is along z [T].
  [[nodiscard]] Weakest weakest_tape(double current, double background) const;

  /// The size of the current that equals the weakest tape's Ic in its own field. `sense` is its sign.
  [[nodiscard]] double critical_current(double sense, double background) const;

  /// The largest |B| on any winding [T].
  [[nodiscard]] double peak_field(double current, double background) const;

  /// A place along the tape that may be the weakest.
  struct Spot {
    int pancake{}, shape{};
    double turn{};
    double critical{};  ///< Times the shape, its Ic over its share of the current [A]
    AxialField per_ampere[SectionField::heights], applied[SectionField::heights];
  };

 private:
  std::vector<SectionField> fields_, applied_;
  Array<Spot> spots_;
  SharedLaws laws_;
};

}  // namespace volute
