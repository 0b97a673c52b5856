#pragma once

#include <filesystem>

#include "io/results/series.hpp"
#include "io/results/summary.hpp"

namespace volute {

/// On standard error: one line that is rewritten on a terminal, and a line now and then in a log.
class Progress {
 public:
  explicit Progress(double end);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(const SeriesRow& row);

 private:
  double end_;
  bool terminal_;
  double next_ = 0;  ///< Wall time
};

/// On standard output, and a failure's reason on standard error too.
void print_summary(const Summary& summary, const std::filesystem::path& folder);

}  // namespace volute
