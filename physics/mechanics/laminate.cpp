#include "physics/mechanics/laminate.hpp"

#include <algorithm>
#include <cmath>

namespace volute {

Laminate::Laminate(const std::vector<Sheet>& layers, int tapes, const std::optional<Sheet>& strip, double solid,
                   double wound_at)
    : fill(solid), by_kelvin_(1001) {
  double thickness = 0, stiffness = 0, compliance = 0, bending = 0;
  const auto add = [&](const Elastic& material, double part, double alone) {
    thickness += part;
    stiffness += part * material.modulus;
    compliance += part / material.modulus;
    poisson += part * material.poisson;
    bending += part * material.modulus * alone * alone;
    const double start = material.expansion(wound_at);
    for (std::size_t kelvin = 0; kelvin < by_kelvin_.size(); ++kelvin) {
      const double strain = material.expansion(static_cast<double>(kelvin)) - start;
      by_kelvin_[kelvin].hoop += part * material.modulus * strain;
      by_kelvin_[kelvin].radial += part * strain;
    }
  };
  double tape = 0;
  for (const Sheet& layer : layers) tape += layer.thickness;
  for (const Sheet& layer : layers) add(layer.material, tapes * layer.thickness, tape);
  for (Expansion& each : by_kelvin_) each.tape = each.hoop / stiffness;
  if (strip) add(strip->material, strip->thickness, strip->thickness);
  for (Expansion& each : by_kelvin_) each.hoop /= stiffness, each.radial /= thickness;
  poisson /= thickness;
  hoop_modulus = fill * stiffness / thickness;
  radial_modulus = 1 / (fill * (compliance / thickness - poisson * poisson * thickness / stiffness));
  sheet_thickness = std::sqrt(bending / stiffness);
}

Expansion Laminate::expansion(double temperature) const {
  const double at = std::clamp(temperature, 0.0, static_cast<double>(by_kelvin_.size()) - 1.000001);
  const double part = at - std::floor(at);
  const Expansion &low = by_kelvin_[static_cast<std::size_t>(at)], &high = (&low)[1];
  return {low.hoop + part * (high.hoop - low.hoop), low.radial + part * (high.radial - low.radial),
          low.tape + part * (high.tape - low.tape)};
}

}  // namespace volute
