#include "discretization/fem/element_graph.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace volute {

Pattern::Pattern(const std::string& label, const Groups<int>& rows)
    : row_start(to_device(label + "::row_start", std::vector<std::size_t>(rows.start.begin(), rows.start.end()))),
      columns(to_device(label + "::columns", rows.items)) {}

ElementGraph::ElementGraph(const std::string& label, int rows, const Groups<int>& unknowns, int gathered) {
  const Groups<std::array<int, 2>> by_row = group_by<std::array<int, 2>>(rows, [&](const auto& add) {
    for (int element = 0; element < unknowns.size(); ++element) {
      for (int index = 0; index < unknowns[element].size(); ++index) {
        if (unknowns[element][index] >= 0) add(unknowns[element][index], {element, index});
      }
    }
  });

  Groups<int> columns;
  Groups<Use> gathered_uses;
  std::vector<std::uint16_t> all_offsets;
  std::vector<int> seen_in(rows, -1), offset(rows);
  for (int row = 0; row < rows; ++row) {
    const auto note = [&](int column) {
      if (column >= 0 && std::exchange(seen_in[column], row) != row) columns.items.push_back(column);
    };
    note(row);
    for (const auto& use : by_row[row]) std::for_each(unknowns[use[0]].begin(), unknowns[use[0]].end(), note);
    std::sort(columns.items.begin() + columns.start.back(), columns.items.end());
    columns.close();
    if (columns[row].size() >= no_column) throw std::length_error("an unknown has too many neighbours");
    for (int k = 0; k < columns[row].size(); ++k) offset[columns[row][k]] = k;

    for (const auto& [element, index] : by_row[row]) {
      if (element >= gathered) break;
      gathered_uses.items.push_back({element, index, all_offsets.size()});
      for (const int column : unknowns[element]) all_offsets.push_back(column < 0 ? no_column : offset[column]);
    }
    gathered_uses.close();
  }
  pattern = Pattern(label, columns);
  use_start = to_device(label + "::use_start", gathered_uses.start);
  uses = to_device(label + "::uses", gathered_uses.items);
  offsets = to_device(label + "::offsets", all_offsets);
}

}  // namespace volute
