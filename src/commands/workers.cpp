#include "src/commands/workers.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace volute {
namespace {

/// One datagram. A request is a job, its threads and its words; news is a job, and "line" or "end" with its text.
using Message = std::vector<std::string>;

volatile std::sig_atomic_t was_interrupted = 0;

[[noreturn]] void fail() { throw std::system_error(errno, std::generic_category(), "cannot run side by side"); }

bool post(int socket, const Message& message) {
  std::string bytes;
  for (const std::string& part : message) bytes += part + '\0';
  return send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL) >= 0;
}

/// Empty once the other end has closed.
Message collect(int socket) {
  const ssize_t size = recv(socket, nullptr, 0, MSG_PEEK | MSG_TRUNC);
  std::string bytes(size > 0 ? size : 0, '\0');
  if (size <= 0 || recv(socket, bytes.data(), bytes.size(), 0) != size) return {};
  Message message;
  for (std::size_t at = 0; at < bytes.size(); at += message.back().size() + 1) message.emplace_back(bytes.c_str() + at);
  return message;
}

/// The child dies with its parent, so that none holds a folder's lock after a kill.
pid_t fork_bound() {
  const pid_t parent = getpid(), child = fork();
  if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)) _exit(EXIT_FAILURE);
  return child;
}

[[noreturn]] void work(const Message& request, int messages, const Workers::Command& command) {
  std::signal(SIGTERM, SIG_DFL);
  if (was_interrupted != 0) std::raise(SIGTERM);
  dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
  dup2(messages, STDERR_FILENO);
  unsetenv("VOLUTE_TERMINAL");
  setenv("OMP_NUM_THREADS", request[1].c_str(), 1);
  const int status = command({request.begin() + 2, request.end()});
  std::fflush(nullptr);
  _exit(status);
}

/// Starts one job, and passes on what it says and how it ends.
[[noreturn]] void watch(const Message& request, int socket, const Workers::Command& command) {
  std::signal(SIGCHLD, SIG_DFL);
  std::array<int, 2> ends{-1, -1};
  const pid_t child = pipe(ends.data()) == 0 ? fork_bound() : -1;
  if (child == 0) work(request, ends[1], command);
  close(ends[1]);
  std::FILE* const said = child > 0 ? fdopen(ends[0], "r") : nullptr;
  for (std::array<char, 8192> line{}; said != nullptr && std::fgets(line.data(), line.size(), said) != nullptr;)
    post(socket, {request[0], "line", line.data()});
  int ending = 0;
  const bool has_ended = child > 0 && waitpid(child, &ending, 0) == child;
  if (!has_ended) post(socket, {request[0], "line", "error: no process could be started for it"});
  const int status = WIFSIGNALED(ending) ? -WTERMSIG(ending) : WEXITSTATUS(ending);
  post(socket, {request[0], "end", std::to_string(has_ended ? status : EXIT_FAILURE)});
  _exit(EXIT_SUCCESS);
}

[[noreturn]] void serve(int socket, const Workers::Command& command) {
  std::signal(SIGCHLD, SIG_IGN);
  std::signal(SIGTERM, [](int /*number*/) { was_interrupted = 1; });
  for (Message request; !(request = collect(socket)).empty();) {
    const pid_t watcher = fork_bound();
    if (watcher == 0) watch(request, socket, command);
    if (watcher < 0) post(socket, {request[0], "end", std::to_string(EXIT_FAILURE)});
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

// In a group of their own, the jobs get Ctrl-C only once: from us.
Workers::Workers(const Command& command) {
  std::array<int, 2> ends{};
  std::fflush(nullptr);
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) fail();
  nursery_ = fork_bound();
  if (nursery_ < 0) fail();
  setpgid(nursery_, nursery_);
  close(ends[nursery_ == 0 ? 0 : 1]);
  if (nursery_ == 0) serve(ends[1], command);
  socket_ = ends[0];
}

Workers::~Workers() {
  close(socket_);
  waitpid(nursery_, nullptr, 0);
}

void Workers::start(int job, int threads, const std::vector<std::string>& words) const {
  Message request{std::to_string(job), std::to_string(threads)};
  request.insert(request.end(), words.begin(), words.end());
  if (!post(socket_, request)) fail();
}

std::optional<Workers::News> Workers::next() const {
  pollfd waiting{socket_, POLLIN, 0};
  if (poll(&waiting, 1, 200) <= 0) return std::nullopt;
  const Message message = collect(socket_);
  if (message.size() != 3) throw std::runtime_error("the processes of the runs were ended from outside");
  if (message[1] == "end") return News{std::stoi(message[0]), "", std::stoi(message[2])};
  return News{std::stoi(message[0]), message[2].substr(0, message[2].find('\n'))};
}

void Workers::interrupt() const { kill(-nursery_, SIGTERM); }

}  // namespace volute
