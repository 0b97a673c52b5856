#pragma once

namespace volute {

/// Sets how many threads OpenBLAS uses within a scope, and keeps the solver libraries' own OpenMP loops serial.
/// Left alone, each would start a thread for every core on every rank, and they would fight.
/// A Kokkos kernel in that scope would wait for threads that never start, unless the libraries are called `in_kernel`.
class LibraryThreads {
 public:
  explicit LibraryThreads(int blas_threads, bool in_kernel = false);
  ~LibraryThreads();
  LibraryThreads(const LibraryThreads&) = delete;
  LibraryThreads& operator=(const LibraryThreads&) = delete;

 private:
  int active_levels_ = 1;
};

/// The threads that a rank may use: Kokkos's, or with its Serial back end what OMP_NUM_THREADS asks for.
int thread_budget();

/// Those that are worth giving the BLAS for a sparse matrix.
int threads_to_factorise(int rows);

}  // namespace volute
