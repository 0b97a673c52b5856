#pragma once

#include <algorithm>
#include <functional>

namespace volute {

/// Those of Kokkos on the host.
int host_threads();

/// Calls `work` with each index below `count`, side by side on those threads, and then throws the first fault if there
/// was one. The work must start no kernel.
void for_each_on_host(int count, const std::function<void(int)>& work);

/// The same for work that is cheap for each index.
template <class Work>
void for_indices_on_host(int count, const Work& work) {
  const long runs = std::clamp(count / 256, 1, 8 * host_threads() - 7);
  for_each_on_host(static_cast<int>(runs), [&](long run) {
    for (auto index = static_cast<int>(run * count / runs); index < (run + 1) * count / runs; ++index) work(index);
  });
}

}  // namespace volute
