#pragma once

#include <vector>

#include "discretization/fem/subdomain.hpp"
#include "tests/support/geometry.hpp"

namespace volute::test {

/// Of H along a cell's edges, for the unknowns `x` and the source current in every port.
inline EdgeValues edge_values(const Subdomain& subdomain, int cell, const std::vector<double>& x, double source) {
  EdgeValues result{};
  double* const sums = result.data();
  for (const EdgeTerm& term : subdomain.terms[cell]) {
    const double value = term.weight * (is_port(term.unknown) ? source / subdomain.port_amperes : x[term.unknown]);
    for (int e = 0; e < max_edges; ++e) sums[e] += value * term.sign_on(e);
  }
  return result;
}

}  // namespace volute::test
