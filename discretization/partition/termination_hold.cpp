#include "discretization/partition/termination_hold.hpp"

#include <filesystem>
#include <string>

#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

namespace volute {
namespace {

constexpr int request_to_block = SIGURG;  // Otherwise ignored
/// METIS puts back the handlers that it found, but without their flags.
constexpr std::array replaced{SIGTERM, SIGABRT, request_to_block};

bool reaches_all_threads = false;

/// A thread takes this mask when the handler returns.
void block_termination(int /*number*/, siginfo_t* /*info*/, void* context) {
  sigaddset(&static_cast<ucontext_t*>(context)->uc_sigmask, SIGTERM);
}

/// A signal goes to any thread that does not block it, and only a thread itself can do that. MPI and OpenBLAS start
/// threads of their own, some before main. They block it from now on, which leaves it to this one.
void make_other_threads_block(const sigset_t& termination) {
  struct sigaction action {};
  action.sa_sigaction = block_termination;
  action.sa_mask = termination;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(request_to_block, &action, nullptr);
  std::error_code unknown;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task", unknown)) {
    const long thread = std::stol(task.path().filename().string());
    if (thread != syscall(SYS_gettid)) syscall(SYS_tgkill, getpid(), thread, request_to_block);
  }
}

}  // namespace

TerminationHold::TerminationHold() {
  sigset_t termination;
  sigemptyset(&termination);
  sigaddset(&termination, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &termination, &mask_);
  for (std::size_t k = 0; k < replaced.size(); ++k) sigaction(replaced[k], nullptr, &actions_[k]);
  if (reaches_all_threads) make_other_threads_block(termination);
}

void TerminationHold::reach_all_threads() { reaches_all_threads = true; }

TerminationHold::~TerminationHold() {
  for (std::size_t k = 0; k < replaced.size(); ++k) sigaction(replaced[k], &actions_[k], nullptr);
  pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
}

}  // namespace volute
