#include "physics/materials/critical_current.hpp"

#include <sstream>
#include <stdexcept>

namespace volute {

CriticalCurrent CriticalCurrent::scaled(Law law, double amperes, double at_temperature, double at_field,
                                        const SampledLaw& samples) {
  if (!std::isfinite(amperes) || amperes < 0)
    throw std::invalid_argument("the critical current must be finite and not negative");
  const double shape = CriticalCurrent{law, 1, samples}.from_host(at_temperature, at_field);
  if (!(shape > 0)) {
    std::ostringstream message;
    message << "the law has no critical current at " << at_temperature << " K and " << at_field
            << " T; state it at a lower temperature or field";
    throw std::invalid_argument(message.str());
  }
  return {law, amperes / shape, samples};
}

double CriticalCurrent::from_host(double T, double B) const {
  const CriticalCurrent self = *this;
  double amperes = 0;
  Kokkos::parallel_reduce(
      "critical_current::from_host", 1, KOKKOS_LAMBDA(int, double& sum) { sum += self(T, B); }, amperes);
  return amperes;
}

CriticalCurrent::Law CriticalCurrent::law_named(const std::string& name) {
  if (name == "constant") return Law::constant;
  if (name == "succi") return Law::succi;
  throw std::invalid_argument("no critical current law is named \"" + name + "\"; the laws are constant and succi");
}

}  // namespace volute
