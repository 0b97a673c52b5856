#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace volute {

/// Carries out commands of this program side by side, each in a process of its own, so that even a crash ends only
/// one. They are forks, and so keep the laws that a user's program has added. MPI and threads do not survive a fork:
/// make this before either starts, and it keeps a copy of the process as it was then.
class Workers {
 public:
  using Command = std::function<int(const std::vector<std::string>& words)>;

  explicit Workers(const Command& command);
  /// Kills those that are left.
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// Its standard output is dropped.
  void start(int job, int threads, const std::vector<std::string>& words) const;

  /// A line of a job's standard error, or its end.
  struct News {
    int job{};
    std::string line;
    std::optional<int> status;  ///< Of its exit, or minus the signal that killed it
  };

  /// Waits for a fraction of a second at most.
  [[nodiscard]] std::optional<News> next() const;

  /// Passes SIGTERM to all jobs, those yet to start too.
  void interrupt() const;

 private:
  pid_t nursery_ = -1;  ///< The copy, which leads the group of all jobs
  int socket_ = -1;
};

}  // namespace volute
