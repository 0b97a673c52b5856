#include "src/linear/library_threads.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "discretization/core/host_threads.hpp"
#include "discretization/core/loaded_function.hpp"

namespace volute {
namespace {

void set_threads(int blas_threads, int active_levels) {
  static auto* const set_blas = loaded<void(int)>("openblas_set_num_threads");
  static auto* const set_levels = loaded<void(int)>("omp_set_max_active_levels");
  static auto* const get_omp = loaded<int()>("omp_get_max_threads");
  static auto* const set_omp = loaded<void(int)>("omp_set_num_threads");
  // An OpenMP build of OpenBLAS sets OpenMP's count too, which Kokkos relies on.
  const int omp_threads = get_omp != nullptr ? get_omp() : 0;
  if (set_blas != nullptr) set_blas(blas_threads);
  if (set_omp != nullptr) set_omp(omp_threads);
  if (set_levels != nullptr) set_levels(active_levels);
}

// On a processor that is newer than itself, OpenBLAS takes its oldest kernels, which have no AVX.
bool choose_blas_kernels() {
#if defined(__x86_64__) && !defined(__CUDACC__) && !defined(__HIP__)
  auto* const name = loaded<char*()>("openblas_get_corename");
  auto *const quit = loaded<void()>("gotoblas_dynamic_quit"), *const start = loaded<void()>("gotoblas_dynamic_init");
  constexpr const char* choice = "OPENBLAS_CORETYPE";
  if (name == nullptr || quit == nullptr || start == nullptr || std::getenv(choice) != nullptr ||
      std::string_view(name()) != "Prescott" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
    return false;
  setenv(choice, __builtin_cpu_supports("avx512vl") ? "SkylakeX" : "Haswell", 1);
  quit();
  start();
  unsetenv(choice);
#endif
  return true;
}

}  // namespace

LibraryThreads::LibraryThreads(int blas_threads, bool in_kernel) {
  [[maybe_unused]] static const bool has_chosen = choose_blas_kernels();
  static auto* const get_levels = loaded<int()>("omp_get_max_active_levels");
  if (get_levels != nullptr) active_levels_ = get_levels();
  set_threads(blas_threads, in_kernel ? 1 : 0);
}

LibraryThreads::~LibraryThreads() { set_threads(1, active_levels_); }

int threads_to_factorise(int rows) { return rows >= 20000 ? thread_budget() : 1; }

int thread_budget() {
  const char* asked = std::getenv("OMP_NUM_THREADS");
  return std::max(host_threads(), asked != nullptr ? std::atoi(asked) : 1);
}

}  // namespace volute
