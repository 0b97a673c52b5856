#include "src/linear/factorisation.hpp"

#include "discretization/partition/graph_tools.hpp"

namespace volute {
namespace {

/// Of the whole matrix, on the root.
Groups<int> gather_graph(const RowBlock& block) {
  std::vector<int> lengths(block.columns.size()), columns;  // Below the diagonal
  for (int row = 0; row < block.columns.size(); ++row) {
    for (const int column : block.columns[row]) {
      if (column >= block.first + row) continue;
      columns.push_back(column);
      ++lengths[row];
    }
  }
  lengths = block.ranks.gather(lengths);
  columns = block.ranks.gather(columns);
  const int rows = static_cast<int>(lengths.size());
  return group_by<int>(rows, [&](const auto& add) {
    auto column = columns.begin();
    for (int row = 0; row < rows; ++row) {
      for (const auto end = column + lengths[row]; column != end; ++column) {
        add(row, *column);
        add(*column, row);
      }
    }
  });
}

}  // namespace

std::vector<int> elimination_order(const RowBlock& block) { return nested_dissection(gather_graph(block)); }

}  // namespace volute
