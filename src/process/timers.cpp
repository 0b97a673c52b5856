#include "src/process/timers.hpp"

#include <utility>

#include <Kokkos_Core.hpp>

namespace volute {

double Timers::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

Timers::Spent* Timers::switch_to(Spent* total) {
  Kokkos::fence();
  const Spent now{elapsed(), own_time()};
  const bool same_thread = std::exchange(thread_, std::this_thread::get_id()) == std::this_thread::get_id();
  const double busy = same_thread ? now.busy - since_.busy : 0;
  busy_ += busy;
  if (running_ != nullptr) *running_ = {running_->wall + now.wall - since_.wall, running_->busy + busy};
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
