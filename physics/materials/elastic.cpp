#include "physics/materials/elastic.hpp"

#include <algorithm>
#include <map>

#include "physics/materials/curves.hpp"

namespace volute {
namespace {

constexpr double room = 293;  ///< [K]

/// NIST's form: a polynomial for 1e5 times the expansion, which is level below `low`. It goes on straight above 293 K.
curves::Curve nist_expansion(const std::vector<double>& coefficients, double low) {
  const auto fit = [=](double t) { return 1e-5 * curves::polynomial(coefficients, std::clamp(t, low, room)); };
  const double slope = fit(room) - fit(room - 1);
  return [=](double t) { return fit(t) - fit(room) + slope * std::max(t - room, 0.0); };
}

curves::Curve steel() { return nist_expansion({-2.9554e2, -3.9811e-1, 9.2683e-3, -2.0261e-5, 1.7127e-8}, 23); }
curves::Curve aluminium() { return nist_expansion({-4.1277e2, -3.0389e-1, 8.7696e-3, -9.9821e-6}, 18); }

curves::Curve like(const curves::Curve& shape, double contraction) {
  return [shape, scale = -contraction / shape(4)](double t) { return scale * shape(t); };
}

}  // namespace

Elastic builtin_elastic(const std::string& name) {
  static const std::map<std::string, Elastic> all{
      {"copper", {137e9, 0.34, like(steel(), 3.26e-3)}},
      {"silver", {91e9, 0.37, like(steel(), 4.1e-3)}},
      {"tin", {65e9, 0.34, like(steel(), 4.5e-3)}},
      {"indium", {19e9, 0.43, like(steel(), 7.1e-3)}},
      {"hastelloy", {205e9, 0.31, like(steel(), 2.2e-3)}},
      {"solder", {45e9, 0.35, like(steel(), 5e-3)}},
      {"stainless_steel", {208e9, 0.28, steel()}},
      {"aluminium", {78e9, 0.33, aluminium()}},
      {"aluminium_1100", {78e9, 0.33, aluminium()}},
      {"brass", {118e9, 0.34, like(steel(), 3.8e-3)}},
      {"kapton", {5e9, 0.34, like(steel(), 4.4e-3)}},
      {"g10", {22e9, 0.2, nist_expansion({-7.198e2, 4.455e-1, 7.505e-3, -2.219e-6}, 10)}},
      {"g10_warp", {36e9, 0.2, nist_expansion({-2.469e2, 2.064e-1, 3.072e-3, -3.226e-6}, 12)}}};
  return all.at(name);
}

Elastic tabulated_elastic(double modulus, double poisson, const Rows& contraction) {
  if (contraction.size() == 1) return {modulus, poisson, like(steel(), contraction[0][1])};
  return {modulus, poisson, [rows = curves::linear(contraction)](double t) { return -rows(t); }};
}

}  // namespace volute
