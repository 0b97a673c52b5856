#pragma once

#include <memory>
#include <string>
#include <vector>

namespace volute {

/// Starts MPI and Kokkos where nobody has, and ends what it started.
class Runtime {
 public:
  /// The one that is running, or else a new one, to which Kokkos's own flags apply. Leaves in `flags` those that had no
  /// effect. Throws InputError for a flag with a bad value.
  static std::shared_ptr<const Runtime> start(std::vector<std::string>& flags);

  /// The same without flags. It lasts until the program ends, since neither library can be started twice.
  static std::shared_ptr<const Runtime> until_exit();

  /// Whether this process is alone, and has started neither library.
  static bool may_fork();

  explicit Runtime(std::vector<std::string>& flags);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

 private:
  bool owns_mpi_ = false, owns_kokkos_ = false;
};

}  // namespace volute
