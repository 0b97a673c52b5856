#include "physics/materials/critical_current.hpp"

#include <map>
#include <stdexcept>

namespace volute {

CriticalCurrent CriticalCurrent::scaled(double amperes, double T, double B, double angle) const {
  if (!std::isfinite(amperes) || amperes < 0)
    throw std::invalid_argument("the critical current must be finite and not negative");
  CriticalCurrent result = *this;
  result.scale = 1;
  const double unit = result.from_host(T, B, angle);
  if (!(unit > 0)) throw std::invalid_argument("the law has no critical current there");
  result.scale = amperes / unit;
  return result;
}

double CriticalCurrent::from_host(double T, double B, double angle) const {
  const CriticalCurrent self = *this;
  double amperes = 0;
  Kokkos::parallel_reduce(
      "critical_current::from_host", 1, KOKKOS_LAMBDA(int, double& sum) { sum += self(T, B, angle); }, amperes);
  return amperes;
}

CriticalCurrent::Law CriticalCurrent::law_named(const std::string& name) {
  const std::map<std::string, Law> laws{{"constant", Law::constant}, {"succi", Law::succi}, {"wesche", Law::wesche},
                                        {"fleiter", Law::fleiter},   {"kim", Law::kim},     {"hilton", Law::hilton},
                                        {"table", Law::table}};
  const auto law = laws.find(name);
  if (law == laws.end()) throw std::invalid_argument("no critical current law is named \"" + name + "\"");
  return law->second;
}

}  // namespace volute
