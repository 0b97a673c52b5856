#include "src/model/memory.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <fmt/format.h>

#include "io/input_error.hpp"
#include "src/model/geometry.hpp"

namespace volute {

// Fitted to measured runs; scaling/run memory puts it to the test.
double expected_memory(ProblemSize size, LinearMethod method, int ranks) {
  constexpr double per_rank = 95, per_unknown = 2.3e-3;
  const double unknowns = size.magnetic + size.thermal;
  if (method.fourier) return per_rank * ranks + per_unknown * unknowns;
  // A factor's share for each of 100,000 unknowns, by library. It grows slowly with their number.
  constexpr double factor[] = {6.0e-3, 8.0e-3, 20e-3, 25e-3};
  const double rows = size.magnetic + 0.5 * size.thermal;
  return per_rank * ranks + per_unknown * unknowns +
         factor[static_cast<int>(method.library)] * rows * std::pow(rows / 1e5, 0.1);
}

ProblemSize least_size(const deck::Deck& deck) {
  double cells = 0;
  for (const std::vector<EffectiveTurn>& layers : stack_of(deck).pancakes) cells += static_cast<double>(layers.size());
  cells *= static_cast<double>(deck.mesh.azimuthal) * deck.mesh.axial;
  return {3 * cells, deck.physics == deck::Physics::coupled ? cells : 0};
}

double node_memory() {
  double megabytes = HUGE_VAL;
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    if (double kibibytes = 0; word == "MemAvailable:" && info >> kibibytes) megabytes = kibibytes * 1024 / 1e6;
  }
  // Batch systems and containers set a limit on this process's group, or on one above it.
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.rfind("0::/", 0) != 0) continue;
    for (std::filesystem::path group = line.substr(4);; group = group.parent_path()) {
      if (double bytes = 0; std::ifstream("/sys/fs/cgroup" / group / "memory.max") >> bytes)
        megabytes = std::min(megabytes, bytes / 1e6);
      if (group.empty()) break;
    }
  }
  return megabytes;
}

void check_fit(const deck::Deck& deck, ProblemSize size, LinearMethod method, int ranks, double available) {
  const double needed = expected_memory(size, method, ranks);
  if (needed <= available) return;
  const bool reference = deck.model.method == deck::Method::reference;
  throw InputError(
      fmt::format("{}the run would need {:.1f} GB or more, and {:.1f} GB are free. Use more nodes, or lower "
                  "mesh.azimuthal, mesh.axial or {}{}.",
                  deck.locate("mesh"), needed / 1e3, available / 1e3,
                  reference ? "the turns resolved (model.method: extra)" : "model.effective_turns",
                  method.fourier ? "" : ", or set solver.linear: fourier"));
}

}  // namespace volute
