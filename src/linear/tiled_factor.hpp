#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "src/linear/swept/lanes.hpp"

namespace volute {

/// Consecutive columns of a factor with the same rows, which start with those of the columns themselves.
struct Panel {
  int first, columns, rows;
  std::size_t first_row, first_value;  ///< In the lists of all rows, and of all values, column by column
};

/// The first columns of a sparse Cholesky factor L, in tiles of 4 by 4 entries that lie in the order of their use.
/// Substitution waits on memory, so `Entry` may be float; the sums are always in double precision.
template <class Entry>
class TiledFactor {
 public:
  /// Refers to both.
  TiledFactor(const std::vector<Panel>& panels, const std::vector<int>& rows) : panels_(panels), rows_(rows) {
    std::size_t tiles = 0;
    for (const Panel& panel : panels) {
      const auto [strips, runs] = shape_of(panel);
      tiles += std::size_t{1} * strips * runs - std::size_t{1} * strips * (strips - 1) / 2;
      if (work_.size() < std::size_t{1} * runs) work_.resize(runs);
    }
    tiles_.resize(tiles + ahead);
  }

  void take(const double* values) {
    Tile* tile = tiles_.data();
    for (const Panel& panel : panels_) {
      const auto [strips, runs] = shape_of(panel);
      for (int strip = 0; strip < strips; tile += runs - strip++) {
        for (int j = 0, column = width * strip; j < width && column < panel.columns; ++j, ++column) {
          const double* const from = values + panel.first_value + std::size_t{1} * column * panel.rows;
          take_run(from + width * strip, panel.columns - width * strip, tile, j);
          take_run(from + panel.columns, panel.rows - panel.columns, tile + (strips - strip), j);
          tile->column[j].at[j] = static_cast<Entry>(1 / from[column]);
        }
      }
    }
  }

  /// x = L^-1 x. Rows past these columns are left with what they must still meet.
  void forward(double* x) {
    const Tile* tile = tiles_.data();
    for (const Panel& panel : panels_) {
      const auto [strips, runs] = shape_of(panel);
      auto* const own = reinterpret_cast<double*>(work_.data());
      for (int run = 0; run < runs; ++run) work_[run] = {};
      for (int k = 0; k < panel.columns; ++k) own[k] = x[panel.first + k];
      for (int strip = 0; strip < strips; ++strip) {
        double* const w = work_[strip].at;
        const auto& d = tile++->column;
        const double a = w[0] * d[0].at[0], b = (w[1] - a * d[0].at[1]) * d[1].at[1],
                     c = (w[2] - a * d[0].at[2] - b * d[1].at[2]) * d[2].at[2],
                     e = (w[3] - a * d[0].at[3] - b * d[1].at[3] - c * d[2].at[3]) * d[3].at[3];
        write(work_[strip], Doubles{a, b, c, e});
        const Doubles known[]{{a, a, a, a}, {b, b, b, b}, {c, c, c, c}, {e, e, e, e}};
        for (int run = strip + 1; run < runs; ++run, ++tile) {
          __builtin_prefetch(tile + ahead);
          Doubles rest = read(work_[run]);
          for (int j = 0; j < width; ++j) rest = lanes::less(rest, read(tile->column[j]), known[j]);
          write(work_[run], rest);
        }
      }
      for (int k = 0; k < panel.columns; ++k) x[panel.first + k] = own[k];
      const int* const rows = &rows_[panel.first_row] + panel.columns;
      for (int k = 0; k < panel.rows - panel.columns; ++k) x[rows[k]] += own[width * strips + k];
    }
  }

  /// x = L'^-1 x, given the solution past these columns.
  void backward(double* x) {
    const Tile* tile = tiles_.data() + tiles_.size() - ahead;
    for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
      const auto [strips, runs] = shape_of(*panel);
      auto* const own = reinterpret_cast<double*>(work_.data());
      work_[strips - 1] = work_[runs - 1] = {};
      for (int k = 0; k < panel->columns; ++k) own[k] = x[panel->first + k];
      const int* const rows = &rows_[panel->first_row] + panel->columns;
      for (int k = 0; k < panel->rows - panel->columns; ++k) own[width * strips + k] = x[rows[k]];
      for (int strip = strips - 1; strip >= 0; --strip) {
        Doubles sums[width]{};
        for (int run = runs - 1; run > strip; --run) {
          __builtin_prefetch(tile - std::min<std::ptrdiff_t>(ahead, tile - tiles_.data()));
          --tile;
          const Doubles known = read(work_[run]);
          for (int j = 0; j < width; ++j) sums[j] = lanes::less(sums[j], read(tile->column[j]), known);
        }
        double w[width];
        for (int j = 0; j < width; ++j)
          w[j] = work_[strip].at[j] + ((sums[j][0] + sums[j][2]) + (sums[j][1] + sums[j][3]));
        const auto& d = (--tile)->column;
        const double e = w[3] * d[3].at[3], c = (w[2] - e * d[2].at[3]) * d[2].at[2],
                     b = (w[1] - e * d[1].at[3] - c * d[1].at[2]) * d[1].at[1],
                     a = (w[0] - e * d[0].at[3] - c * d[0].at[2] - b * d[0].at[1]) * d[0].at[0];
        write(work_[strip], Doubles{a, b, c, e});
      }
      for (int k = 0; k < panel->columns; ++k) x[panel->first + k] = own[k];
    }
  }

 private:
  using Doubles = lanes::Doubles;
  static constexpr int width = lanes::width;
  static constexpr int ahead = 32;  ///< Tiles, of the memory's fetching

  /// One on the diagonal has the inverses of L's there.
  struct alignas(64) Tile {
    lanes::Lanes<Entry> column[width];
  };

  /// A panel's own rows, and then those below, are each filled up with zeros to whole tiles.
  struct Shape {
    int strips, runs;  ///< Its tiles across and down
  };
  static Shape shape_of(const Panel& panel) {
    const int strips = (panel.columns + width - 1) / width;
    return {strips, strips + (panel.rows - panel.columns + width - 1) / width};
  }

  /// Into column j of successive tiles. Subnormal numbers would be slow.
  static void take_run(const double* from, int count, Tile* tile, int j) {
    const auto rounded = [](double value) { return static_cast<Entry>(std::abs(value) > 1e-30 ? value : 0); };
    for (; count >= width; count -= width, from += width, ++tile) {
#pragma omp simd
      for (int k = 0; k < width; ++k) tile->column[j].at[k] = rounded(from[k]);
    }
    for (int k = 0; k < count; ++k) tile->column[j].at[k] = rounded(from[k]);
  }

  const std::vector<Panel>& panels_;
  const std::vector<int>& rows_;
  std::vector<Tile> tiles_;
  std::vector<lanes::Lanes<double>> work_;  ///< A panel's rows
};

}  // namespace volute
