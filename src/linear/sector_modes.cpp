#include "src/linear/sector_modes.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <Teuchos_LAPACK.hpp>

namespace volute {
namespace {

struct Eigenpairs {
  std::vector<double> values, vectors;  ///< Ascending, and one after the other
};

/// K v = lambda M v and v'M v = 1, for linear elements around the ring. `shared` is M's entry between two planes, over
/// the size of their sector.
Eigenpairs eigenpairs_of(const std::vector<double>& sectors, double shared) {
  const int size = static_cast<int>(sectors.size());
  std::vector<double> stiffness(size * size), mass(size * size), values(size), work(64 * size);
  for (int s = 0; s < size; ++s) {
    for (const int a : {s, (s + 1) % size}) {
      for (const int b : {s, (s + 1) % size}) {
        stiffness[a * size + b] += (a == b ? 1 : -1) / sectors[s];
        mass[a * size + b] += (a == b ? 0.5 - shared : shared) * sectors[s];
      }
    }
  }
  int status = 0;
  Teuchos::LAPACK<int, double>().SYGV(1, 'V', 'U', size, stiffness.data(), size, mass.data(), size, values.data(),
                                      work.data(), static_cast<int>(work.size()), &status);
  if (status != 0) throw std::runtime_error("the modes of the sectors cannot be found");
  return {values, stiffness};
}

}  // namespace

// An entry of the matrix is a part that goes as its sector's size h, and one that goes as 1 / h. RingCoupling's two
// sums give both, and a mode has the first plus its eigenvalue times the second. Neighbouring eigenvalues are close, so
// each two share their mean. The azimuthal waves are scaled by that too, which keeps gradients free of curl.
RingModes modes_of(const Communicator& ranks, const std::vector<double>& sectors, AngularMass mass) {
  const int size = static_cast<int>(sectors.size());
  const auto [least, most] = std::minmax_element(sectors.begin(), sectors.end());
  if (*most < (1 + 1e-6) * *least) return sines(size);

  const double shared = mass == AngularMass::consistent ? 1.0 / 6 : 0;
  Eigenpairs eigen = eigenpairs_of(sectors, shared);
  ranks.broadcast(eigen.values);
  ranks.broadcast(eigen.vectors);
  double sizes = 0, inverses = 0;  // Summed over the regular sectors
  for (int s = 1; s < size - 2; ++s) sizes += sectors[s], inverses += 1 / sectors[s];

  RingModes modes(size, false);
  for (int pair = 0; pair < modes.pairs(); ++pair) {
    const int first = 2 * pair + 1, last = std::min(first + 1, size - 1);
    const double value = std::sqrt(eigen.values[first] * eigen.values[last]);
    const double level = 1 / sizes + shared * value / inverses;
    modes.same[pair] = 1 - value / (2 * inverses * level);
    modes.mixed[pair] = std::sqrt(value / (inverses * level)) / 2;
    for (int mode = first; mode <= last; ++mode) {
      const double* const wave = &eigen.vectors[mode * size];
      for (int plane = 0; plane < size; ++plane) {
        modes.waves[modes.place(0, pair, mode - first, plane)] = wave[plane] / std::sqrt(level);
        modes.waves[modes.place(1, pair, mode - first, plane)] =
            (wave[plane] - wave[(plane + 1) % size]) * std::sqrt(inverses / value);
      }
    }
  }
  return modes;
}

}  // namespace volute
