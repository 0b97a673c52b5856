#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "physics/materials/builtin.hpp"

namespace volute::builtin {
namespace {

using curves::Curve;

/// The phonons' share of an electrical or thermal resistivity, in the form of Hust and Lankford 1984.
struct PhononFit {
  double p1, p2, p3, p4, p5, p6;

  double operator()(double T) const {
    const double log_t = std::log(T);
    const double cutoff = std::pow(p5 / T, p6);
    return p1 * std::exp(p2 * log_t) / (1 + p1 * p3 * std::exp((p2 + p4) * log_t - cutoff));
  }
};

/// Impurity and phonon scattering together, with a deviation from Matthiessen's rule.
double combined(double residual, double phonon, double deviation) {
  return residual + phonon + deviation * residual * phonon / (residual + phonon);
}

/// Kohler's rule: the relative rise of the resistivity in a transverse field depends on x = B rho(273 K) / rho(T).
struct KohlerFit {
  std::array<double, 5> coefficients;  ///< Of log10(rise) in log10(x)

  double operator()(double x) const {
    // The polynomial diverges at both ends. Below x = 1 the rise is quadratic, as theory has it. Above 1e4 it
    // follows the polynomial's tangent, which is close to linear in x.
    const auto& a = coefficients;
    if (x < 1) return std::pow(10.0, a[0]) * x * x;
    const double log_x = std::log10(x);
    const double inside = std::min(log_x, 4.0);
    const double tangent = a[1] + inside * (2 * a[2] + inside * (3 * a[3] + inside * 4 * a[4]));
    return std::pow(10.0, curves::polynomial(a, inside) + tangent * (log_x - inside));
  }
};

/// Adds the field to the zero-field laws. It lowers both conductivities alike, as Wiedemann and Franz have it.
Material magnetoresistive(const Curve& rho, Curve k, const KohlerFit& kohler, Curve heat_capacity) {
  const auto factor = [kohler, warm = rho(273)](double zero_field, double B) {
    return 1 + kohler(std::abs(B) * warm / zero_field);
  };
  return {[rho, factor](double T, double B) {
            const double zero_field = rho(T);
            return zero_field * factor(zero_field, B);
          },
          [rho, factor, k = std::move(k)](double T, double B) { return k(T) / factor(rho(T), B); },
          std::move(heat_capacity)};
}

/// The integral of z^5 / ((e^z - 1)(1 - e^-z)) from 0 to x, to 1e-6. Series are much cheaper than quadrature here.
double bloch_gruneisen_integral(double x) {
  if (x < 1.5) {
    constexpr std::array<double, 6> taylor = {1.0 / 4,      -1.0 / 72,     1.0 / 1920,
                                              -1.0 / 60480, 1.0 / 2073600, -1.0 / 74511360};
    return x * x * x * x * curves::polynomial(taylor, x * x);
  }
  // The integrand is z^5 times the sum of k e^(-k z). Take each term's tail from the whole integral, 120 zeta(5).
  constexpr std::array<double, 6> tail = {120, 120, 60, 20, 5, 1};
  const double decay = std::exp(-x);
  double integral = 124.43133061720440;
  double power = 1;
  const int terms = 1 + static_cast<int>(21 / x);  // Until e^(-k x) is below 1e-9.
  for (int k = 1; k <= terms; ++k) {
    const double n = k;
    power *= decay;
    integral -= power * curves::polynomial(tail, n * x) / (n * n * n * n * n);
  }
  return integral;
}

/// Tin and indium, without magnetoresistance. `ice_point` is the phonons' resistivity at 273.15 K.
Material soft_metal(double rrr, double ice_point, double debye, const PhononFit& thermal, Curve heat_capacity) {
  constexpr double lorenz = 2.443e-8;  // [W Ohm/K^2]
  const double residual = ice_point / (rrr - 1);
  const auto phonon = [debye](double T) { return T * T * T * T * T * bloch_gruneisen_integral(debye / T); };
  const double scale = ice_point / phonon(273.15);
  return {[=](double T, double /*B*/) { return residual + scale * phonon(T); },
          [=](double T, double /*B*/) { return 1 / (residual / (lorenz * T) + thermal(T)); }, std::move(heat_capacity)};
}

}  // namespace

Curve copper_specific_heat() {
  return curves::extended(
      curves::log_polynomial({-1.91844, -0.15973, 8.61013, -18.996, 21.9661, -12.7328, 3.54322, -0.3797}),
      {2, 1, 300, 0.10});
}

/// NIST: Simon, Drexler and Reed 1992; Hust and Lankford 1984.
Material copper(double rrr) {
  const auto rho = [residual = 1.553e-8 / rrr](double T) {
    constexpr PhononFit phonon{1.171e-17, 4.49, 3.841e10, -1.14, 50, 6.428};
    return combined(residual, phonon(T), 0.4531);
  };
  const double beta = 0.634 / rrr;
  const auto k = [beta, deviation = 0.838 / std::pow(beta / 0.0003, 0.1661)](double T) {
    constexpr PhononFit phonon{1.754e-8, 2.763, 1102, -0.165, 70, 1.756};
    return 1 / combined(beta / T, phonon(T), deviation);
  };
  return magnetoresistive(rho, k, {{-2.662, 0.3168, 0.6229, -0.1839, 0.01827}},
                          curves::scaled(8960, copper_specific_heat()));
}

/// From cmesse/belfem, whose specific heat follows Smith and Fickett 1995.
Material silver(double rrr) {
  const auto rho = [residual = 1.467e-8 / rrr](double T) {
    constexpr PhononFit phonon{1.18777e-15, 3.56474, 3.18825e10, -1.09259, 49.7615, 3.01754};
    return combined(residual, phonon(T), -0.557109);
  };
  // clang-format off
  const Curve thermal_phonon = curves::log_log({
      {2, 1.493e-7}, {4.2, 9.585e-6}, {10, 7.753e-5}, {15, 0.000181}, {20, 0.00032}, {30, 0.0006822}, {40, 0.001119},
      {50, 0.001586}, {60, 0.001917}, {77, 0.002068}, {100, 0.002089}, {150, 0.002134}, {200, 0.00218},
      {300, 0.00227}, {400, 0.00236}});
  const Curve cp = curves::log_log({
      {2, 0.024}, {4.2, 0.14}, {10, 1.719}, {15, 6.15}, {20, 15.35}, {30, 44.3}, {40, 77.96}, {50, 108.2},
      {60, 132.2}, {77, 161.6}, {100, 186.3}, {150, 212.3}, {200, 223.9}, {300, 235.2}, {400, 241}});
  // clang-format on
  const auto k = [rrr, thermal_phonon](double T) { return 1 / (0.7323 / (rrr * T) + thermal_phonon(T)); };
  return magnetoresistive(rho, k, {{-4.36736, 2.31218, -0.0966798, -0.0931658, 0.0151959}}, curves::scaled(10490, cp));
}

/// Constants from cmesse/belfem; specific heat after Touloukian, and O'Neal 1965 at 2 K.
Material tin(double rrr) {
  // clang-format off
  const Curve cp = curves::log_log({
      {2, 0.0466}, {4.2, 0.28}, {10, 8.1}, {15, 23}, {20, 38.92}, {30, 77.72}, {40, 106.5}, {50, 129}, {60, 146.8},
      {77, 168.9}, {100, 187.7}, {150, 207.1}, {200, 216}, {300, 228.1}, {400, 241.1}});
  // clang-format on
  return soft_metal(rrr, 10.1e-8, 160, {9.7309e-7, 2.704, 170.25, -0.1641, 23.742, 5.5249}, curves::scaled(7289, cp));
}

/// Constants from cmesse/belfem; specific heat from NIST.
Material indium(double rrr) {
  const Curve cp = curves::log_polynomial(
      {-2.4259351, 12.613611, -46.472893, 104.64717, -127.1863, 88.805612, -35.915625, 7.8307989, -0.71218931});
  return soft_metal(rrr, 7.9873e-8, 112, {5.7641e-6, 2.5263, 138.5, -0.09006, 9.5919, 6.8058},
                    curves::scaled(7290, curves::extended(cp, {2, 2, 270, 0.15})));
}

}  // namespace volute::builtin
