#include "physics/instruments/linear_gauge.hpp"

namespace volute {

LinearGauge::LinearGauge(const std::map<int, double>& weights) {
  std::vector<int> unknowns;
  std::vector<double> values;
  for (const auto& [unknown, weight] : weights) {
    unknowns.push_back(unknown);
    values.push_back(weight);
  }
  unknowns_ = to_device("gauge::unknowns", unknowns);
  weights_ = to_device("gauge::weights", values);
}

double LinearGauge::operator()(const MagneticField& h) const {
  const Array<int> unknowns = unknowns_;
  const Vector weights = weights_;
  double total = 0;
  Kokkos::parallel_reduce(
      "gauge::read", Range(0, unknowns.extent_int(0)),
      KOKKOS_LAMBDA(int k, double& sum) { sum += weights(k) * h.coefficient(unknowns(k), 1); }, total);
  return total;
}

}  // namespace volute
