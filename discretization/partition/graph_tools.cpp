#include "discretization/partition/graph_tools.hpp"

#include <new>
#include <stdexcept>

#include <metis.h>

#include "discretization/partition/termination_hold.hpp"

namespace volute {
namespace {

struct MetisGraph {
  explicit MetisGraph(const Groups<int>& graph) : size(graph.size()) {
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
      for (const int other : graph[vertex]) {
        if (other != vertex) neighbours.push_back(other);
      }
      start.push_back(static_cast<idx_t>(neighbours.size()));
    }
  }

  idx_t size;
  std::vector<idx_t> start{0}, neighbours;
};

void check(int status) {
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw std::runtime_error("METIS failed with status " + std::to_string(status));
}

}  // namespace

std::vector<int> partition_graph(const Groups<int>& graph, const std::vector<std::array<int, 2>>& weights, int parts) {
  MetisGraph metis(graph);
  std::vector<idx_t> part(graph.size()), weight;
  for (const auto& both : weights) weight.insert(weight.end(), both.begin(), both.end());
  idx_t constraints = 2, count = parts, cut = 0;
  if (parts > 1 && graph.size() <= 2 * parts) {  // METIS would complain
    for (int vertex = 0; vertex < graph.size(); ++vertex) part[vertex] = vertex * parts / graph.size();
  } else if (parts > 1) {
    const TerminationHold hold;
    check(METIS_PartGraphRecursive(&metis.size, &constraints, metis.start.data(), metis.neighbours.data(),
                                   weight.data(), nullptr, nullptr, &count, nullptr, nullptr, nullptr, &cut,
                                   part.data()));
  }
  return {part.begin(), part.end()};
}

std::vector<int> nested_dissection(const Groups<int>& graph) {
  MetisGraph metis(graph);
  std::vector<idx_t> vertex(graph.size()), place(graph.size());
  std::iota(place.begin(), place.end(), 0);
  if (!metis.neighbours.empty()) {
    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_NITER] = 1;  // Further refinement of the separators takes longer than it saves
    const TerminationHold hold;
    check(METIS_NodeND(&metis.size, metis.start.data(), metis.neighbours.data(), nullptr, options.data(), vertex.data(),
                       place.data()));
  }
  return {place.begin(), place.end()};
}

}  // namespace volute
