#pragma once

#include <cstdint>

#include "discretization/core/groups.hpp"
#include "discretization/core/views.hpp"

namespace volute {

/// A square sparse pattern over one rank's unknowns, with each row's columns in order.
struct Pattern {
  Array<std::size_t> row_start;
  Array<int> columns;

  Pattern() = default;
  Pattern(const std::string& label, const Groups<int>& rows);

  [[nodiscard]] int rows() const { return static_cast<int>(row_start.extent(0)) - 1; }
  [[nodiscard]] std::size_t entries() const { return columns.extent(0); }

  /// The entry must exist.
  KOKKOS_INLINE_FUNCTION std::size_t find(int row, int column) const {
    std::size_t low = row_start(row), high = row_start(row + 1);
    while (high - low > 1) {
      const std::size_t middle = (low + high) / 2;
      (columns(middle) <= column ? low : high) = middle;
    }
    return low;
  }
};

/// The pattern that elements make, and its inverse: for each row, the elements that add to it. One thread then
/// gathers a whole row, so assembly needs no atomics and does not depend on the number of threads.
struct ElementGraph {
  /// The `index`th unknown of an element. Its columns lie at row_start + offsets(first_offset + j).
  struct Use {
    int element, index;
    std::size_t first_offset;
  };

  /// Where an element's unknown is prescribed, and so has no column.
  static constexpr std::uint16_t no_column = 0xffff;

  ElementGraph() = default;
  /// `unknowns` lists each element's, negative where prescribed. Only the first `gathered` elements get uses.
  ElementGraph(const std::string& label, int rows, const Groups<int>& unknowns, int gathered);

  Pattern pattern;
  Array<int> use_start;
  Array<Use> uses;
  Array<std::uint16_t> offsets;
};

}  // namespace volute
