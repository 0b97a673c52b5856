#include "physics/materials/solid.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <utility>

namespace volute {
namespace {

/// A stack of layers with a shunt beside it. The shunt is in parallel with the stack across and along the tape, and in
/// series with it over the width.
struct Tape {
  std::vector<TapeLayer> layers;
  double thickness;
  std::optional<Material> shunt;
  double shunt_fraction;

  SolidProperties stack_properties(double T, double B) const {
    double rho_series = 0, sigma_parallel = 0, resistance_series = 0, k_parallel = 0;
    for (const TapeLayer& layer : layers) {
      const double fraction = layer.thickness / thickness;
      const double k = layer.material.conductivity(T, B);
      resistance_series += fraction / k;
      k_parallel += fraction * k;
      if (layer.superconducting) continue;
      const double rho = layer.material.resistivity(T, B);
      rho_series += fraction * rho;
      sigma_parallel += fraction / rho;
    }
    return {rho_series, 1 / sigma_parallel, 1 / resistance_series, k_parallel, k_parallel};
  }

  SolidProperties properties(double T, double B) const {
    const SolidProperties stack = stack_properties(T, B);
    if (!shunt) return stack;
    const double rho = shunt->resistivity(T, B);
    const double k = shunt->conductivity(T, B);
    return {harmonic_mean(stack.rho_across, rho), harmonic_mean(stack.rho_along, rho), mean(stack.k_across, k),
            mean(stack.k_along, k), harmonic_mean(stack.k_axial, k)};
  }

  double heat_capacity(double T) const {
    double stack = 0;
    for (const TapeLayer& layer : layers) stack += layer.thickness / thickness * layer.material.heat_capacity(T);
    return shunt ? mean(stack, shunt->heat_capacity(T)) : stack;
  }

  double mean(double of_stack, double of_shunt) const {
    return (1 - shunt_fraction) * of_stack + shunt_fraction * of_shunt;
  }

  double harmonic_mean(double of_stack, double of_shunt) const { return 1 / mean(1 / of_stack, 1 / of_shunt); }
};

}  // namespace

Solid isotropic_solid(Material material) {
  Solid solid;
  solid.heat_capacity = material.heat_capacity;
  solid.properties = [material = std::move(material)](double T, double B) {
    const double rho = material.resistivity(T, B);
    const double k = material.conductivity(T, B);
    return SolidProperties{rho, rho, k, k, k};
  };
  return solid;
}

Solid tape_solid(const std::vector<TapeLayer>& layers, const std::optional<Material>& shunt, double shunt_fraction) {
  if (std::all_of(layers.begin(), layers.end(), [](const TapeLayer& layer) { return layer.superconducting; }))
    throw std::invalid_argument("a tape needs a layer besides the superconductor");
  if (shunt && !(shunt_fraction >= 0 && shunt_fraction < 1))
    throw std::invalid_argument("the shunt's width must be at least zero and less than the tape's");
  double thickness = 0;
  for (const TapeLayer& layer : layers) {
    if (!(layer.thickness > 0)) throw std::invalid_argument("every layer of a tape needs a positive thickness");
    thickness += layer.thickness;
  }

  const auto tape = std::make_shared<const Tape>(Tape{layers, thickness, shunt, shunt_fraction});
  Solid solid;
  solid.properties = [tape](double T, double B) { return tape->properties(T, B); };
  solid.heat_capacity = [tape](double T) { return tape->heat_capacity(T); };
  return solid;
}

Solid co_wound_solid(const Solid& tape, const Material& strip, double fraction, bool insulating) {
  const auto mean = [fraction](double of_tape, double of_strip) {
    return (1 - fraction) * of_tape + fraction * of_strip;
  };
  Solid solid;
  solid.heat_capacity = [=](double T) { return mean(tape.heat_capacity(T), strip.heat_capacity(T)); };
  solid.properties = [=](double T, double B) {
    const SolidProperties own = tape.properties(T, B);
    const double rho = strip.resistivity(T, B), k = strip.conductivity(T, B);
    return SolidProperties{mean(own.rho_across, insulating ? 0 : rho), 1 / mean(1 / own.rho_along, 1 / rho),
                           1 / mean(1 / own.k_across, 1 / k), mean(own.k_along, k), mean(own.k_axial, k)};
  };
  return solid;
}

Solid squeezed_solid(const Solid& solid, double factor) {
  if (factor == 1) return solid;
  Solid squeezed;
  squeezed.heat_capacity = [=](double T) { return factor * solid.heat_capacity(T); };
  squeezed.properties = [=](double T, double B) {
    const SolidProperties own = solid.properties(T, B);
    return SolidProperties{own.rho_across * factor, own.rho_along / factor, own.k_across / factor, own.k_along * factor,
                           own.k_axial * factor};
  };
  return squeezed;
}

}  // namespace volute
