#include "src/output/console.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>
#include <unistd.h>

#include "src/phase.hpp"

namespace volute {

// Under mpirun standard error is a pipe, so scripts/run says whether a terminal is behind it.
Progress::Progress(double end)
    : end_(end), terminal_(isatty(STDERR_FILENO) != 0 || std::getenv("VOLUTE_TERMINAL") != nullptr) {}

Progress::~Progress() {
  if (terminal_) std::fputc('\n', stderr);
}

void Progress::show(const SeriesRow& row) {
  const double now = wall_time();
  if (now < next_ && row.time < end_) return;
  next_ = now + (terminal_ ? 0.1 : std::clamp(now / 10, 2.0, 60.0));
  const std::string line =
      fmt::format("{:3.0f} %  t = {:.6g} s  I = {:.4g} A  B = {:.4g} T  Tmax = {:.5g} K  ({:.0f} s)",
                  100 * row.time / end_, row.time, row.current, row.central_field, row.max_temperature, now);
  fmt::print(stderr, terminal_ ? "\r{}\033[K" : "{}\n", line);
}

void print_summary(const Summary& s, const std::filesystem::path& folder) {
  if (s.status == "failed") fmt::print(stderr, "error: {}\n", s.reason);
  if (!s.title.empty()) fmt::print("{}\n", s.title);
  fmt::print("The run {} at t = {:.6g} s: {}.\n", s.status, s.end_time, s.reason);
  fmt::print("  peak temperature  {:.6g} K\n", s.max_temperature);
  for (const Crossing& crossing : s.crossings) {
    fmt::print("  reached {:g} K at t = {:.7g} s, with {:.6g} A\n", crossing.temperature, crossing.time,
               crossing.current);
  }
  fmt::print("  heat              {:.5g} J in the winding, {:.5g} J in its contacts, {:.5g} J in the terminals\n",
             s.winding_energy, s.contact_energy, s.terminal_energy);
  fmt::print("  energy balance    within {:.2g} %\n", 100 * s.energy_balance_error);
  fmt::print("  cost              {} unknowns, {} steps, {:.1f} s and {:.0f} MB on {} rank(s) of {} thread(s)\n",
             s.unknowns, s.steps, s.wall, s.peak_memory, s.ranks, s.threads);
  for (const std::string& warning : s.warnings) fmt::print("  warning: {}\n", warning);
  fmt::print("Results are in {}\n", folder.string());
}

}  // namespace volute
