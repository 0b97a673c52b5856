#include "src/model/memory.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <fmt/format.h>

#include "discretization/parallel/world.hpp"
#include "io/input_error.hpp"
#include "src/model/geometry.hpp"

namespace volute {
namespace {

/// What this process's node can give, within its control group's limit [MB].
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

/// Of a direct solver's factors [MB].
double factor_memory(ProblemSize size, LinearMethod method) {
  if (method.fourier) return 0;
  // A row's share, among 100,000 rows, by library. It grows slowly with their number.
  constexpr double per_row[] = {6.0e-3, 8.0e-3, 20e-3, 25e-3};
  const double rows = size.magnetic + 0.5 * size.thermal;
  return per_row[static_cast<int>(method.library)] * rows * std::pow(rows / 1e5, 0.1);
}

}  // namespace

Resources available_resources() {
  const double here = node_memory();
  return {world::size(), world::sum(here / world::ranks_on_node()), world::max(world::is_root() ? here : 0)};
}

// Fitted to measured runs; scaling/run memory puts it to the test.
double expected_memory(ProblemSize size, LinearMethod method, int ranks) {
  constexpr double per_rank = 95, per_unknown = 2.3e-3;
  return per_rank * ranks + per_unknown * (size.magnetic + size.thermal) + factor_memory(size, method);
}

ProblemSize least_size(const deck::Deck& deck) {
  double cells = 0;
  for (const PancakePlan& pancake : plan_of(deck).pancakes) cells += static_cast<double>(pancake.layers.size());
  cells *= static_cast<double>(deck.mesh.azimuthal) * deck.mesh.axial;
  return {3 * cells, deck.physics == deck::Physics::coupled ? cells : 0};
}

bool fits(ProblemSize size, LinearMethod method, const Resources& resources) {
  return expected_memory(size, method, resources.ranks) <= resources.memory &&
         (!works_on_root(method.library) || factor_memory(size, method) <= resources.root_memory);
}

void check_fit(const deck::Deck& deck, ProblemSize size, LinearMethod method, const Resources& resources) {
  if (fits(size, method, resources)) return;
  const double needed = expected_memory(size, method, resources.ranks);
  if (needed <= resources.memory) {
    throw InputError(
        fmt::format("{}its factors would need {:.1f} GB or more on one node, where {:.1f} GB are free. Use auto, or a "
                    "solver that spreads over the nodes.",
                    deck.locate("solver.linear"), factor_memory(size, method) / 1e3, resources.root_memory / 1e3));
  }
  if (deck.mesh.file) {
    throw InputError(fmt::format(
        "{}the run would need {:.1f} GB or more, and {:.1f} GB are free. Use more nodes, or a coarser mesh.",
        deck.locate("mesh.file"), needed / 1e3, resources.memory / 1e3));
  }
  const bool reference = deck.model.method == deck::Method::reference;
  const bool chosen = deck.linear_solver != deck::LinearSolver::automatic && !method.fourier;
  throw InputError(
      fmt::format("{}the run would need {:.1f} GB or more, and {:.1f} GB are free. Use more nodes, or lower "
                  "mesh.azimuthal, mesh.axial or {}{}.",
                  deck.locate("mesh"), needed / 1e3, resources.memory / 1e3,
                  reference ? "the turns resolved (model.method: extra)" : "model.effective_turns",
                  chosen ? ", or set solver.linear: auto" : ""));
}

}  // namespace volute
