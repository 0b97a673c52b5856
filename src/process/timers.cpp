#include "src/process/timers.hpp"

#include <utility>

#include <Kokkos_Core.hpp>

namespace volute {

double Timers::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

double* Timers::switch_to(double* total) {
  Kokkos::fence();
  const double now = elapsed();
  if (running_ != nullptr) *running_ += now - since_;
  since_ = now;
  return std::exchange(running_, total);
}

Phase::Phase(Timers& timers, const std::string& name)
    : timers_(timers), outer_(timers.switch_to(&timers.totals_[name])) {
  Kokkos::Profiling::pushRegion(name);
}

Phase::~Phase() {
  timers_.switch_to(outer_);
  Kokkos::Profiling::popRegion();
}

}  // namespace volute
