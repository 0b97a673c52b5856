#include "src/process/runtime.hpp"

#include <algorithm>
#include <cstdlib>

#include <Kokkos_Core.hpp>
#include <mpi.h>

#include "io/files/errors.hpp"
#include "io/text/strings.hpp"

namespace volute {
namespace {

bool is_launched() {
  const auto names = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_STEP_ID"};
  return std::any_of(names.begin(), names.end(), [](const char* name) { return std::getenv(name) != nullptr; });
}

void start_kokkos(std::vector<std::string>& flags) {
  std::vector<std::string> words{"volute", "--kokkos-disable-warnings"};
  words.insert(words.end(), flags.begin(), flags.end());
  std::vector<char*> arguments;
  for (std::string& word : words) {
    if constexpr (KOKKOS_VERSION < 30700) text::replace_all(word, "--kokkos-num-threads", "--kokkos-threads");
    arguments.push_back(word.data());
  }
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  try {
    Kokkos::initialize(count, arguments.data());
  } catch (const std::exception& error) {
    throw InputError("Kokkos could not start" + (flags.empty() ? "" : " with " + text::join(flags, "and")) + ": " +
                     error.what());
  }
  flags.assign(arguments.begin() + 1, arguments.begin() + count);  // It has taken out those that it knows
}

}  // namespace

// Kokkos comes second, since it looks at MPI's ranks to choose a GPU.
Runtime::Runtime(std::vector<std::string>& flags) {
  int started = 0;
  MPI_Initialized(&started);
  owns_mpi_ = started == 0;
  owns_kokkos_ = !Kokkos::is_initialized();
  if (owns_mpi_) {
    // Without mpirun, Open MPI would start a daemon, and look for ssh to start more.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // And all such programs would share one folder, which each removes while the next one makes it.
    if (!is_launched()) setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  }
  try {
    if (owns_kokkos_) start_kokkos(flags);
  } catch (const InputError&) {
    if (owns_mpi_) MPI_Finalize();
    throw;
  }
}

Runtime::~Runtime() {
  if (owns_kokkos_ && Kokkos::is_initialized()) Kokkos::finalize();
  int ended = 0;
  MPI_Finalized(&ended);
  if (owns_mpi_ && ended == 0) MPI_Finalize();
}

bool Runtime::may_fork() {
  int started = 0;
  MPI_Initialized(&started);
  return started == 0 && !is_launched() && !Kokkos::is_initialized();
}

std::shared_ptr<const Runtime> Runtime::start(std::vector<std::string>& flags) {
  static std::weak_ptr<const Runtime> running;
  std::shared_ptr<const Runtime> runtime = running.lock();
  if (!runtime) running = runtime = std::make_shared<const Runtime>(flags);
  return runtime;
}

std::shared_ptr<const Runtime> Runtime::until_exit() {
  std::vector<std::string> none;
  std::shared_ptr<const Runtime> runtime = start(none);
  static std::shared_ptr<const Runtime> held;
  if (runtime.use_count() == 1) held = runtime;
  return runtime;
}

}  // namespace volute
