#include "src/commands/console.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "io/text/printable.hpp"

namespace volute {
namespace {

std::string roughly(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

// Under mpirun standard error is a pipe, so scripts/run says whether a terminal is behind it.
Progress::Progress(double start, double end)
    : end_(end),
      terminal_(isatty(STDERR_FILENO) != 0 || std::getenv("VOLUTE_TERMINAL") != nullptr),
      older_{0, start},
      newer_(older_) {}

Progress::~Progress() {
  if (terminal_) std::fputc('\n', stderr);
}

void Progress::show(const Simulation& run) {
  const double now = clock_.elapsed();
  if (now < next_ && run.time() < end_) return;
  next_ = now + (terminal_ ? 0.1 : std::clamp(now / 10, 2.0, 60.0));
  if (now > 2 * newer_.wall) older_ = std::exchange(newer_, {now, run.time()});
  const double left = (end_ - run.time()) * (now - older_.wall) / (run.time() - older_.time);
  // The tiny steps after a corner, or in a quench, say little of the pace to come.
  const std::string line =
      fmt::format("{:3.0f} %  t = {:.6g} s  I = {:.4g} A  B = {:.4g} T  Tmax = {:.4g} K  {} left",
                  100 * run.time() / end_, run.time(), run.reading("current_A"), run.reading("central_field_T"),
                  run.reading("max_temperature_K"), left < 200 * now ? roughly(std::max(left, 0.0)) : "?");
  // On a terminal the line is cut rather than wrapped, or it could not be rewritten.
  fmt::print(stderr, terminal_ ? "\r\033[?7l{}\033[K\033[?7h" : "{}\n", line);
}

void print_lines(const std::vector<std::string>& lines, const std::string& prefix) {
  for (const std::string& line : lines) text::print_line(stderr, prefix + line);
}

void print_summary(const Summary& s, const std::filesystem::path& folder) {
  if (!s.title.empty()) text::print_line(stdout, s.title);
  fmt::print("The run {} at t = {:.6g} s: {}.\n", s.status, s.end_time, text::printable(s.reason));
  for (const std::string& sentence : s.story) text::print_line(stdout, sentence);
  fmt::print("  peak temperature  {:.6g} K\n", s.max_temperature);
  for (const Crossing& crossing : s.crossings) {
    fmt::print("  reached {:g} K at t = {:.7g} s, with {:.6g} A\n", crossing.temperature, crossing.time,
               crossing.current);
  }
  fmt::print("  heat              {:.5g} J in the winding, {:.5g} J in its contacts, {:.5g} J in the terminals\n",
             s.winding_energy, s.contact_energy, s.terminal_energy);
  if (s.plate_energy + s.overband_energy > 0)
    fmt::print("  of the last       {:.5g} J in plates, {:.5g} J in overbands\n", s.plate_energy, s.overband_energy);
  // A background that falls gives energy too, so more can be extracted than the supply gave.
  if (const double extracted = s.resistor_energy + s.breaker_energy + s.diode_energy; extracted > 0) {
    fmt::print(
        "  extracted         {:.5g} J{}\n", extracted,
        extracted <= s.source_energy ? fmt::format(" of the {:.5g} J that the supply gave", s.source_energy) : "");
  }
  if (const Extreme& least = s.least_margin; least.pancake > 0 && s.supplied_energy + s.background_energy != 0)
    fmt::print("  least Ic margin   {:.1f} % in pancake {} at turn {:.1f}, at t = {:.7g} s\n", 100 * least.value,
               least.pancake, least.turn, least.time);
  if (const Extreme& strain = s.peak_strain; strain.pancake > 0)
    fmt::print("  peak strain       {:.4g} % in pancake {} at turn {:.0f}, at t = {:.7g} s\n", 100 * strain.value,
               strain.pancake, strain.turn, strain.time);
  else if (const Extreme& hoop = s.peak_turn_stress; hoop.value > 0)
    fmt::print("  peak hoop stress  {:.4g} MPa, the mean of turn {:.0f} in pancake {}, at t = {:.7g} s\n",
               hoop.value / 1e6, hoop.turn, hoop.pancake, hoop.time);
  if (const Extreme& force = s.peak_force; force.value > 0 && s.effective_turns.size() > 1)
    fmt::print("  peak net force    {:.4g} N on pancake {}, at t = {:.7g} s\n", force.value, force.pancake, force.time);
  fmt::print("  energy balance    within {:.2g} %\n", 100 * s.energy_balance_error);
  fmt::print("  cost              {} unknowns, {} steps, {:.1f} s and {:.0f} MB on {} rank(s) of {} thread(s)\n",
             s.unknowns, s.steps, s.wall, s.peak_memory, s.ranks, s.threads);
  for (const std::string& warning : s.warnings) text::print_line(stdout, "  warning: " + warning);
  text::print_line(stdout, "Results are in " + folder.string());
}

}  // namespace volute
