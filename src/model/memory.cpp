#include "src/model/memory.hpp"

namespace volute {

double expected_memory(const WholeModel& model, LinearMethod method, int ranks) {
  const double unknowns = model.magnetic.size() + model.thermal.size();
  return 100.0 * ranks + unknowns * (method.fourier ? 3e-3 : 1e-2);
}

}  // namespace volute
