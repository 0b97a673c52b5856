#pragma once

#include <optional>
#include <vector>

#include "physics/materials/elastic.hpp"

namespace volute {

struct Sheet {
  Elastic material;
  double thickness{};
};

/// Free thermal strains since the magnet was wound: of a whole turn around and across it, and of its tape alone.
struct Expansion {
  double hoop{}, radial{}, tape{};
};

/// One turn as a material. Its sheets are in parallel around it, and in series across it.
struct Laminate {
  Laminate() = default;
  /// Of some tapes of these layers, and a strip. `solid` is the part of the pitch that is not void.
  Laminate(const std::vector<Sheet>& layers, int tapes, const std::optional<Sheet>& strip, double solid,
           double wound_at);

  [[nodiscard]] Expansion expansion(double temperature) const;

  double fill = 1;
  double hoop_modulus{};    ///< Over the whole pitch [Pa]
  double radial_modulus{};  ///< With the hoop strain held [Pa]
  double poisson{};
  double sheet_thickness{};  ///< Of one sheet that would bend as easily as the tapes and the strip do, each alone [m]

 private:
  std::vector<Expansion> by_kelvin_;
};

}  // namespace volute
