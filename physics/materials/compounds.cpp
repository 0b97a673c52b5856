#include <algorithm>
#include <array>
#include <cmath>

#include "physics/materials/builtin.hpp"

namespace volute::builtin {
namespace {

using curves::Curve;
using curves::extended;
using curves::field_free;
using curves::linear;
using curves::log_log;
using curves::log_polynomial;
using curves::polynomial;
using curves::scaled;

/// Far below a real insulator's, yet it passes no current that matters and keeps matrices finite [Ohm m].
double insulator_resistivity(double /*T*/, double /*B*/) { return 1e6; }

/// Casali 2014. The two cubics differ by 0.7 % where they meet at 60 K, so they are blended from 55 to 65 K.
double hastelloy_conductivity(double T) {
  constexpr std::array<double, 4> cold = {0.16693939, 0.29399245, -4.6552314e-3, 2.8975913e-5};
  constexpr std::array<double, 4> warm = {5.5033582, 0.035243632, -7.9993515e-5, 1.2457733e-7};
  if (T > 300) return polynomial(warm, 300) + 0.02085 * (T - 300);
  const double weight = std::clamp((T - 55) / 10, 0.0, 1.0);
  return (1 - weight) * polynomial(cold, T) + weight * polynomial(warm, T);
}

/// The published line turns negative below 14 K. An 8-norm joins it to an estimated floor without a corner.
double solder_resistivity(double T) {
  constexpr double residual = 5e-9;
  const double line = std::max(5.146e-10 * T - 7.346e-9, 0.0);
  return residual * std::pow(1 + std::pow(line / residual, 8), 1.0 / 8);
}

double solder_conductivity(double T) {
  constexpr std::array<double, 6> fit = {10.22, 1.147, -0.01453, 8.769e-5, -2.483e-7, 2.667e-10};
  return polynomial(fit, T);
}

/// Reed and Clark 1983, for an alloy of RRR 5.5.
Curve aluminium_resistivity() {
  return linear({{20, 5.76e-9}, {40, 6.0e-9}, {60, 7.2e-9}, {100, 1.128e-8}, {200, 2.304e-8}, {300, 3.504e-8}});
}

}  // namespace

/// Conductivity from doi 10.1109/TASC.2014.2341180, specific heat from Berger 2012. The resistivity is an estimate of
/// the normal state, which a tape does not use.
Material rebco() {
  // clang-format off
  const Curve k = log_log({
      {2, 0.05886}, {4.2, 0.2499}, {10, 1.271}, {15, 2.577}, {20, 4.08}, {30, 6.923}, {40, 8.293}, {50, 8.07},
      {60, 7.254}, {77, 5.903}, {100, 5.147}, {150, 4.654}, {200, 4.606}, {300, 4.51}, {400, 4.414}});
  const Curve cp = log_log({
      {2, 0.06}, {4.2, 0.3114}, {10, 3.47}, {15, 7.182}, {20, 11.68}, {30, 22.58}, {40, 35.35}, {50, 49.3},
      {60, 63.85}, {77, 88.7}, {100, 120.2}, {150, 172.8}, {200, 207.1}, {300, 242.4}, {400, 260}});
  // clang-format on
  return {field_free(linear({{100, 1e-6}, {1000, 1e-5}})), field_free(k), scaled(6340, cp)};
}

/// C-276: transport from Casali 2014, specific heat from Lu, Choi and Zhou 2008.
Material hastelloy() {
  // clang-format off
  const Curve cp = log_log({
      {2, 0.836}, {4.2, 1.4}, {10, 2.518}, {15, 4.297}, {20, 7.629}, {30, 20.62}, {40, 44.19}, {50, 76.78},
      {60, 109.4}, {77, 164.7}, {100, 224}, {150, 311.7}, {200, 358}, {300, 410}, {400, 435}});
  // clang-format on
  return {field_free([](double T) { return 1.220104e-6 + 1.309449e-10 * T; }), field_free(hastelloy_conductivity),
          scaled(8890, cp)};
}

/// Sn60Pb40: transport from Bagrets, Barth and Weiss 2014.
Material solder() {
  // clang-format off
  const Curve cp = log_log({
      {2, 0.09}, {4.2, 0.7275}, {10, 12.58}, {15, 31.45}, {20, 49.54}, {30, 76.74}, {40, 98.08}, {50, 114.6},
      {60, 127.3}, {77, 142}, {100, 153.1}, {150, 163.4}, {200, 170.6}, {300, 181}, {400, 195}});
  // clang-format on
  return {field_free(solder_resistivity), field_free(extended(solder_conductivity, {4, 1, 300, 0})), scaled(8520, cp)};
}

/// 304 or 316: resistivity from CryoSoft, the rest from NIST.
Material stainless_steel() {
  const Curve rho = [](double T) { return (4.7589144 + 0.0099003 * std::pow(T, 0.95536674)) * 1e-7; };
  const Curve k = log_polynomial({-1.4087, 1.3982, 0.2543, -0.626, 0.2334, 0.4256, -0.4658, 0.165, -0.0199});
  const Curve cp = log_polynomial({22.0061, -127.5528, 303.647, -381.0098, 274.0328, -112.9212, 24.7593, -2.239153});
  return {field_free(rho), field_free(extended(k, {4, 1.3, 400, 0})), scaled(7900, extended(cp, {4, 1, 280, 0.4}))};
}

/// 6061-T6, thermal laws from NIST. The resistivity has the shape that Reed and Clark 1983 give for an alloy of
/// RRR 5.5, raised to this alloy's estimated residual value so that it suits the thermal conductivity.
Material aluminium() {
  const Curve purer = aluminium_resistivity();
  // Matthiessen's rule alone would give 4.27e-8 at 295 K, so the phonons' share is scaled to the estimated 3.9e-8.
  const double share = (3.9e-8 - 1.4e-8) / (purer(295) - purer(4));
  const Curve rho = [purer, share](double T) {
    return 1.4e-8 + share * (purer(T) - purer(4) + 1.2e-10 * std::max(T - 300, 0.0));
  };
  const Curve k = log_polynomial({0.07918, 1.0957, -0.07277, 0.08084, 0.02803, -0.09464, 0.04179, -0.00571});
  const Curve cp = log_polynomial({46.6467, -314.292, 866.662, -1298.3, 1162.27, -637.795, 210.351, -38.3094, 2.96344});
  return {field_free(rho), field_free(extended(k, {4, 1, 400, 0})), scaled(2700, extended(cp, {4, 1.4, 300, 0.5}))};
}

/// C26000: conductivity from NIST up to 110 K, then a line through an estimated 120 W/m/K at 300 K.
Material brass() {
  const Curve rho = extended(linear({{4, 4.2e-8}, {77, 4.7e-8}, {295, 7.2e-8}}), {0, 0, 295, 2.5e-8 / (295 - 77)});
  const Curve k = log_polynomial({0.021035, -1.01835, 4.54083, -5.03374, 3.20536, -1.12933, 0.174057, -0.0038151});
  return {field_free(rho), field_free(extended(k, {4, 1, 110, (120 - k(110)) / (300 - 110)})),
          scaled(8530, copper_specific_heat())};
}

/// NIST.
Material kapton() {
  const Curve k = log_polynomial({5.73101, -39.5199, 79.9313, -83.8572, 50.9157, -17.9835, 3.42413, -0.27133});
  const Curve cp = log_polynomial({-1.3684, 0.65892, 2.8719, 0.42651, -3.0088, 1.9558, -0.51998, 0.051574});
  return {insulator_resistivity, field_free(extended(k, {4, 1, 400, 0})), scaled(1420, extended(cp, {4, 2.7, 400, 0}))};
}

/// NIST, with the conductivity normal to the cloth.
Material g10() {
  const Curve k = log_polynomial({-4.1236, 13.788, -26.068, 26.272, -14.663, 4.4954, -0.6905, 0.0397});
  const Curve cp = log_polynomial({-2.4083, 7.6006, -8.2982, 7.3301, -4.2386, 1.4294, -0.24396, 0.015236});
  return {insulator_resistivity, field_free(extended(k, {4, 1.5, 400, 0})), scaled(1900, extended(cp, {4, 3, 400, 0}))};
}

/// Thermal conductivity from NIST, and the heat capacity that its alloys share.
Material aluminium_1100() {
  const Curve k =
      log_polynomial({23.39172, -148.5733, 422.1917, -653.6664, 607.0402, -346.152, 118.4276, -22.2781, 1.770187});
  return {field_free(extended(aluminium_resistivity(), {0, 0, 300, 1.2e-10})), field_free(extended(k, {4, 1, 300, 0})),
          aluminium().heat_capacity};
}

/// NIST, with the conductivity along the warp.
Material g10_warp() {
  const Curve k =
      log_polynomial({-2.64827, 8.80228, -24.8998, 41.1625, -39.8754, 23.1778, -7.95635, 1.48806, -0.11701});
  return {insulator_resistivity, field_free(extended(k, {4, 1.5, 400, 0})), g10().heat_capacity};
}

}  // namespace volute::builtin
