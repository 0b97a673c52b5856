#include "src/process/timers.hpp"

#include <chrono>
#include <fstream>
#include <utility>

#include <Kokkos_Core.hpp>
#include <sys/resource.h>
#include <unistd.h>

namespace volute {
namespace {

std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();

struct Ledger {
  std::map<std::string, double> totals;
  double* running = nullptr;
  double since = 0;

  double* switch_to(double* total) {
    Kokkos::fence();
    const double now = wall_time();
    if (running != nullptr) *running += now - since;
    since = now;
    return std::exchange(running, total);
  }
};

Ledger& ledger() {
  static Ledger instance;
  return instance;
}

}  // namespace

Phase::Phase(const std::string& name) : outer_(ledger().switch_to(&ledger().totals[name])) {
  Kokkos::Profiling::pushRegion(name);
}

Phase::~Phase() {
  ledger().switch_to(outer_);
  Kokkos::Profiling::popRegion();
}

const std::map<std::string, double>& Phase::totals() { return ledger().totals; }

void restart_clocks() {
  started = std::chrono::steady_clock::now();
  ledger().totals.clear();
}

double wall_time() { return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count(); }

double resident_memory() {
  double size = 0, pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

}  // namespace volute
