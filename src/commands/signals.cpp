#include "src/commands/signals.hpp"

#include <csignal>

namespace volute {
namespace {

volatile std::sig_atomic_t stop = 0, checkpoint = 0;

void ask_to_stop(int number) {
  stop = 1;
  std::signal(number, SIG_DFL);
}

void ask_for_checkpoint(int /*number*/) { checkpoint = 1; }

}  // namespace

void catch_signals() {
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, ask_to_stop);
  std::signal(SIGUSR1, ask_for_checkpoint);
  std::signal(SIGXFSZ, SIG_IGN);  // A file that may not grow is then an error that we can report
}

Request take_request(const Communicator& ranks) {
  const Request mine = stop != 0 ? Request::stop : (checkpoint != 0 ? Request::checkpoint : Request::none);
  if (mine == Request::checkpoint) checkpoint = 0;
  return static_cast<Request>(static_cast<int>(ranks.max(static_cast<int>(mine))));
}

}  // namespace volute
