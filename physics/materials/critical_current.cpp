#include "physics/materials/critical_current.hpp"

#include <sstream>
#include <stdexcept>

namespace volute {

CriticalCurrent CriticalCurrent::scaled(Law law, double amperes, double at_temperature, double at_field) {
  if (!std::isfinite(amperes) || amperes < 0)
    throw std::invalid_argument("the critical current must be finite and not negative");
  const double shape = CriticalCurrent{law, 1}(at_temperature, at_field);
  if (!(shape > 0)) {
    std::ostringstream message;
    message << "the law has no critical current at " << at_temperature << " K and " << at_field
            << " T; state it at a lower temperature or field";
    throw std::invalid_argument(message.str());
  }
  return {law, amperes / shape};
}

CriticalCurrent::Law CriticalCurrent::law_named(const std::string& name) {
  if (name == "constant") return Law::constant;
  if (name == "succi") return Law::succi;
  throw std::invalid_argument("no critical current law is named \"" + name + "\"; the laws are constant and succi");
}

}  // namespace volute
