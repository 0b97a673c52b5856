#include "discretization/fem/element_graph.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "discretization/core/host_threads.hpp"

namespace volute {
namespace {

/// An element, and a place among its unknowns.
using Place = std::array<int, 2>;

/// The columns of the rows from `first` to before `end`. Calls done(row, each column's offset in it) after each.
template <class Done>
Groups<int> columns_of(int first, int end, const Groups<Place>& by_row, const Groups<int>& unknowns, const Done& done) {
  Groups<int> columns;
  std::vector<int> seen_in(by_row.size(), -1), offset(by_row.size());
  for (int row = first; row < end; ++row) {
    const auto note = [&](int column) {
      if (column >= 0 && std::exchange(seen_in[column], row) != row) columns.items.push_back(column);
    };
    note(row);
    for (const Place& use : by_row[row]) std::for_each(unknowns[use[0]].begin(), unknowns[use[0]].end(), note);
    std::sort(columns.items.begin() + columns.start.back(), columns.items.end());
    columns.close();
    const Groups<int>::Range mine = columns[row - first];
    if (mine.size() >= ElementGraph::no_column) throw std::length_error("an unknown has too many neighbours");
    for (int k = 0; k < mine.size(); ++k) offset[mine[k]] = k;
    done(row, offset);
  }
  return columns;
}

Pattern joined(const std::string& label, const std::vector<Groups<int>>& runs) {
  std::vector<std::size_t> start{0}, first_entry;
  for (const Groups<int>& run : runs) {
    first_entry.push_back(start.back());
    for (int row = 1; row <= run.size(); ++row) start.push_back(first_entry.back() + run.start[row]);
  }
  Pattern pattern;
  pattern.row_start = to_device(label + "::row_start", start);
  pattern.columns = Array<int>(Kokkos::view_alloc(label + "::columns", Kokkos::WithoutInitializing), start.back());
  on_host(pattern.columns, Access::write, [&](const auto& columns) {
    for_each_on_host(static_cast<int>(runs.size()), [&](int k) {
      std::copy(runs[k].items.begin(), runs[k].items.end(), columns.data() + first_entry[k]);
    });
  });
  return pattern;
}

}  // namespace

Pattern::Pattern(const std::string& label, const Groups<int>& rows)
    : row_start(to_device(label + "::row_start", std::vector<std::size_t>(rows.start.begin(), rows.start.end()))),
      columns(to_device(label + "::columns", rows.items)) {}

ElementGraph::ElementGraph(const std::string& label, int rows, const Groups<int>& unknowns, int gathered) {
  const Groups<Place> by_row = group_by<Place>(rows, [&](const auto& add) {
    for (int element = 0; element < unknowns.size(); ++element) {
      for (int index = 0; index < unknowns[element].size(); ++index) {
        if (unknowns[element][index] >= 0) add(unknowns[element][index], {element, index});
      }
    }
  });

  std::vector<int> first_use(rows + 1);
  std::vector<std::size_t> first_offset(rows + 1);
  for (int row = 0; row < rows; ++row) {
    first_use[row + 1] = first_use[row], first_offset[row + 1] = first_offset[row];
    for (const Place& use : by_row[row]) {
      if (use[0] < gathered) ++first_use[row + 1], first_offset[row + 1] += unknowns[use[0]].size();
    }
  }
  use_start = to_device(label + "::use_start", first_use);
  uses = Array<Use>(Kokkos::view_alloc(label + "::uses", Kokkos::WithoutInitializing), first_use.back());
  offsets =
      decltype(offsets)(Kokkos::view_alloc(label + "::offsets", Kokkos::WithoutInitializing), first_offset.back());

  std::vector<Groups<int>> runs(host_threads());
  const auto first_row = [&](std::size_t run) { return static_cast<int>(run * rows / runs.size()); };
  on_host(uses, Access::write, [&](const auto& all_uses) {
    on_host(offsets, Access::write, [&](const auto& all_offsets) {
      const auto list_uses = [&](int row, const std::vector<int>& offset) {
        std::size_t next = first_offset[row];
        for (int u = first_use[row]; u < first_use[row + 1]; ++u) {
          const auto [element, index] = by_row[row][u - first_use[row]];
          all_uses(u) = {element, index, next};
          for (const int column : unknowns[element]) all_offsets(next++) = column < 0 ? no_column : offset[column];
        }
      };
      for_each_on_host(static_cast<int>(runs.size()), [&](int run) {
        runs[run] = columns_of(first_row(run), first_row(run + 1), by_row, unknowns, list_uses);
      });
    });
  });
  pattern = joined(label, runs);
}

}  // namespace volute
