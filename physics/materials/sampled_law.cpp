#include "physics/materials/sampled_law.hpp"

#include <sstream>
#include <stdexcept>

#include "discretization/core/views.hpp"

namespace volute {

SampledLaw::SampledLaw(const std::function<double(double, double)>& law)
    : samples_("sampled_law::samples", temperature_cells + 1, field_cells + 1) {
  on_host(samples_, Access::write, [&](const auto& host) {
    for (int j = 0; j <= field_cells; ++j) {
      const double B = j == field_cells ? max_field : field_knee * std::expm1(j * field_step);
      for (int i = 0; i <= temperature_cells; ++i) {
        const double T = min_temperature + i * temperature_step, value = host(i, j) = law(T, B);
        if (std::isfinite(value) && value >= 0) continue;
        std::ostringstream message;
        message << "it gives " << value << " at " << T << " K and " << B << " T";
        throw std::invalid_argument(message.str());
      }
    }
  });
}

}  // namespace volute
