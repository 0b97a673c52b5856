#pragma once

#include <filesystem>

#include <volute/simulation.hpp>

#include "io/results/summary.hpp"
#include "src/process/timers.hpp"

namespace volute {

/// On standard error: one line that is rewritten on a terminal, and a line now and then in a log.
class Progress {
 public:
  Progress(double start, double end);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(const Simulation& run);

 private:
  Timers clock_;
  double end_;
  bool terminal_;
  double next_ = 0;  ///< Wall time

  /// The pace is taken since the older of two marks, which lies between a half and three quarters of the way back.
  struct Mark {
    double wall, time;
  };
  Mark older_, newer_;
};

/// On standard error, each after a prefix.
void print_lines(const std::vector<std::string>& lines, const std::string& prefix = "");

/// On standard output.
void print_summary(const Summary& summary, const std::filesystem::path& folder);

}  // namespace volute
