#pragma once

#include <functional>
#include <vector>

#include "physics/materials/material.hpp"

/// The forms in which properties are published, as functions of temperature.
namespace volute::curves {

using Curve = std::function<double(double T)>;

/// The sum of coefficients[i] x^i.
template <class Coefficients>
double polynomial(const Coefficients& coefficients, double x) {
  double sum = 0;
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) sum = sum * x + *c;
  return sum;
}

/// Linear between rows, held outside them.
Curve linear(Rows rows);

/// A power law between rows. The first one continues below them; above them the value is held.
Curve log_log(Rows rows);

/// NIST's form: log10 y is a polynomial in log10 T.
Curve log_polynomial(std::vector<double> coefficients);

/// How to leave a fit's range, outside which most polynomials run away. Both ends stay continuous.
struct Extension {
  double low;       ///< Below this temperature the value goes as T^exponent [K]
  double exponent;  ///< See `low`
  double high;      ///< Above this temperature the value is linear in T [K]
  double slope;     ///< Of that line, which is held from 400 K [1/K times the value's unit]
};

Curve extended(Curve fit, const Extension& extension);

/// `curve` times a constant, such as a density.
Curve scaled(double factor, Curve curve);

/// A law of (T, B) that ignores B.
std::function<double(double T, double B)> field_free(Curve curve);

}  // namespace volute::curves
