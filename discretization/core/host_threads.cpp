#include "discretization/core/host_threads.hpp"

#include <exception>
#include <vector>

#include <Kokkos_Core.hpp>

namespace volute {

int host_threads() { return Kokkos::is_initialized() ? Kokkos::DefaultHostExecutionSpace().concurrency() : 1; }

void for_each_on_host(int count, const std::function<void(int)>& work) {
  if (count == 1 || host_threads() == 1) {
    for (int index = 0; index < count; ++index) work(index);
    return;
  }
  using Policy =
      Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace, Kokkos::IndexType<int>, Kokkos::Schedule<Kokkos::Dynamic>>;
  std::vector<std::exception_ptr> faults(count);
  Kokkos::parallel_for("host::each", Policy(0, count, Kokkos::ChunkSize(1)), [&](int index) {
    try {
      work(index);
    } catch (...) {
      faults[index] = std::current_exception();
    }
  });
  Kokkos::DefaultHostExecutionSpace().fence();
  for (const std::exception_ptr& fault : faults) {
    if (fault) std::rethrow_exception(fault);
  }
}

}  // namespace volute
