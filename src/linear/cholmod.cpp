// CHOLMOD cannot stop after some of its pivots. So a leaf's border gets its own diagonal once more, which makes it well
// conditioned, and is factorised too. Its factor B then gives back what the pivots left there, as B B' less that shift.
#include <algorithm>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>

#include <Teuchos_BLAS.hpp>
#include <cholmod.h>

#include "src/linear/piece_factors.hpp"
#include "src/linear/tiled_factor.hpp"

namespace volute {
namespace {

using Index = SuiteSparse_long;

class Library {
 public:
  Library() {
    cholmod_l_start(&common);
    common.print = 0;
    common.nmethods = 1;
    common.supernodal = CHOLMOD_SUPERNODAL;
  }
  ~Library() {
    if (factor != nullptr) factor->x = nullptr;  // The values are in a room that is not CHOLMOD's
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
  }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (common.status < CHOLMOD_OK)
      throw std::runtime_error("CHOLMOD failed with status " + std::to_string(common.status));
  }

  cholmod_common common{};
  cholmod_factor* factor = nullptr;
};

class CholmodFactor : public PieceFactor {
 public:
  CholmodFactor(const Piece& leaf, std::vector<double>& room)
      : leaf_(leaf), room_(room), border_(leaf.border()), given_(leaf.size) {
    if (leaf.size == 0) return;
    order_.resize(leaf.size);
    std::iota(order_.begin(), order_.end(), 0);
    lay_out();
    // CHOLMOD gathers columns into larger blocks by reordering them, which must leave the border last.
    if (leaf.pivots > 0) {
      analyse(leaf.pivots, true);
      std::copy_n(static_cast<const Index*>(library_.factor->Perm), leaf.pivots, order_.begin());
      lay_out();
    }
    analyse(leaf.size, false);
    list_panels();
  }

  bool factorise(const double* values, double* left, bool in_single) override {
    if (leaf_.size == 0) return true;
    std::vector<double> own(entries_.size());
    for (std::size_t k = 0; k < own.size(); ++k) own[k] = values[entries_[k]];
    std::fill_n(left, triangle_size(border_), 0);
    for (int row = leaf_.pivots; row < leaf_.size; ++row) {
      double* const of_row = left + triangle_size(row - leaf_.pivots) - leaf_.pivots;
      double& diagonal = own[start_[row]];
      const double shift = diagonal > 0 ? diagonal : 1;
      diagonal += shift;
      of_row[row] = -shift;
      for (int k = leaf_.lower.start[row]; k < leaf_.lower.start[row + 1]; ++k) {
        if (!leaf_.counts[k]) of_row[leaf_.lower.items[k]] -= values[leaf_.entries[k]];
      }
    }
    cholmod_sparse matrix = first_columns(leaf_.size, own.data());
    if (room_.size() < library_.factor->xsize) std::vector<double>().swap(room_), room_.resize(library_.factor->xsize);
    library_.factor->x = room_.data();
    library_.factor->xtype = CHOLMOD_REAL;
    cholmod_l_factorize(&matrix, library_.factor, &library_.common);
    library_.check();
    if (library_.common.status == CHOLMOD_NOT_POSDEF) return false;
    if (border_ > 0) add_corner_to(left);
    in_single ? take_tiles<float>() : take_tiles<double>();
    return true;
  }

  // CHOLMOD's own substitution could not stop at the border, and would call the BLAS for each of many small blocks.
  void forward(double* x) override {
    for (int k = 0; k < leaf_.size; ++k) given_[k] = x[order_[k]];
    std::visit([&](auto& tiles) { tiles.forward(given_.data()); }, *tiles_);
    std::copy_n(given_.begin() + leaf_.pivots, border_, x + leaf_.pivots);
  }

  void backward(double* x) override {
    std::copy_n(x + leaf_.pivots, border_, given_.begin() + leaf_.pivots);
    std::visit([&](auto& tiles) { tiles.backward(given_.data()); }, *tiles_);
    for (int k = 0; k < leaf_.pivots; ++k) x[order_[k]] = given_[k];
  }

 private:
  template <class Entry>
  void take_tiles() {
    if (!tiles_ || !std::holds_alternative<TiledFactor<Entry>>(*tiles_))
      tiles_.emplace(std::in_place_type<TiledFactor<Entry>>, panels_, panel_rows_);
    std::get<TiledFactor<Entry>>(*tiles_).take(static_cast<const double*>(library_.factor->x));
  }

  static Index at(const void* list, Index k) { return static_cast<const Index*>(list)[k]; }

  void list_panels() {
    const cholmod_factor& factor = *library_.factor;
    for (Index node = 0; node < static_cast<Index>(factor.nsuper) && at(factor.super, node) < leaf_.pivots; ++node) {
      const auto first = static_cast<int>(at(factor.super, node));
      panels_.push_back({first, std::min(static_cast<int>(at(factor.super, node + 1)), leaf_.pivots) - first,
                         static_cast<int>(at(factor.pi, node + 1) - at(factor.pi, node)),
                         static_cast<std::size_t>(at(factor.pi, node)), static_cast<std::size_t>(at(factor.px, node))});
    }
    panel_rows_.assign(static_cast<const Index*>(factor.s), static_cast<const Index*>(factor.s) + factor.ssize);
  }

  /// The lower triangle by columns, in `order_`: so CHOLMOD need not transpose it. Each column starts on the diagonal.
  void lay_out() {
    std::vector<int> place(leaf_.size);
    for (int k = 0; k < leaf_.size; ++k) place[order_[k]] = k;
    Groups<std::array<int, 2>> columns = group_by<std::array<int, 2>>(leaf_.size, [&](const auto& add) {
      for (int row = 0; row < leaf_.size; ++row) {
        for (int k = leaf_.lower.start[row]; k < leaf_.lower.start[row + 1]; ++k) {
          const auto [low, high] = std::minmax(place[row], place[leaf_.lower.items[k]]);
          add(low, {high, leaf_.entries[k]});
        }
      }
    });
    start_.assign(columns.start.begin(), columns.start.end());
    for (int k = 0; k < leaf_.size; ++k) std::sort(&columns.items[start_[k]], columns.items.data() + start_[k + 1]);
    rows_.resize(columns.items.size());
    entries_.resize(rows_.size());
    for (std::size_t k = 0; k < rows_.size(); ++k) rows_[k] = columns.items[k][0], entries_[k] = columns.items[k][1];
  }

  /// Without values, only their pattern.
  cholmod_sparse first_columns(std::size_t size, double* values = nullptr) {
    cholmod_sparse matrix{size, size, rows_.size(), start_.data(), rows_.data(), nullptr, values};
    matrix.stype = -1;
    matrix.sorted = matrix.packed = 1;
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
    matrix.dtype = CHOLMOD_DOUBLE;
    return matrix;
  }

  void analyse(int size, bool may_reorder) {
    std::vector<Index> counts(size);
    for (int k = 0; k < size; ++k)
      counts[k] = std::lower_bound(&rows_[start_[k]], rows_.data() + start_[k + 1], size) - &rows_[start_[k]];
    cholmod_sparse matrix = first_columns(size);
    matrix.nz = counts.data();
    matrix.packed = 0;
    library_.common.method[0].ordering = CHOLMOD_NATURAL;
    library_.common.postorder = may_reorder ? 1 : 0;
    cholmod_l_free_factor(&library_.factor, &library_.common);
    library_.factor = cholmod_l_analyze(&matrix, &library_.common);
    library_.check();
  }

  void add_corner_to(double* left) {
    std::vector<double> corner(std::size_t{1} * border_ * border_), product(corner.size());  // B and B B', by columns
    const cholmod_factor& factor = *library_.factor;
    for (auto node = static_cast<Index>(factor.nsuper) - 1; node >= 0 && at(factor.super, node + 1) > leaf_.pivots;
         --node) {
      const Index first = at(factor.super, node), rows = at(factor.pi, node + 1) - at(factor.pi, node);
      for (Index column = std::max<Index>(first, leaf_.pivots); column < at(factor.super, node + 1); ++column) {
        const double* const from = static_cast<const double*>(factor.x) + at(factor.px, node) + (column - first) * rows;
        for (Index k = column - first; k < rows; ++k)
          corner[(column - leaf_.pivots) * border_ + at(factor.s, at(factor.pi, node) + k) - leaf_.pivots] = from[k];
      }
    }
    // In strips, which leaves out most of the zeros above the diagonal.
    constexpr int strip = 48;
    for (int first = 0; first < border_; first += strip) {
      const std::size_t start = std::size_t{1} * first * (border_ + 1);
      blas_.SYRK(Teuchos::UPPER_TRI, Teuchos::NO_TRANS, border_ - first, std::min(strip, border_ - first), 1,
                 &corner[start], border_, first == 0 ? 0 : 1, &product[start], border_);
    }
    for (std::size_t row = 0; row < static_cast<std::size_t>(border_); ++row) {
      for (std::size_t column = 0; column <= row; ++column) *left++ += product[row * border_ + column];
    }
  }

  const Piece& leaf_;
  std::vector<double>& room_;
  int border_;
  std::vector<int> order_, entries_;
  std::vector<Index> start_, rows_;
  std::vector<double> given_;
  std::vector<Panel> panels_;
  std::vector<int> panel_rows_;
  std::optional<std::variant<TiledFactor<float>, TiledFactor<double>>> tiles_;
  Library library_;
  Teuchos::BLAS<int, double> blas_;
};

}  // namespace

std::unique_ptr<PieceFactor> sparse_factor(const Piece& leaf, std::vector<double>& room) {
  return std::make_unique<CholmodFactor>(leaf, room);
}

}  // namespace volute
