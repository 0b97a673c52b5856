#include "src/linear/swept/batched_ldl.hpp"

#include <cstring>
#include <utility>

#include "discretization/core/host_threads.hpp"

namespace volute {
namespace {

using lanes::Pair;
using Layout = BatchedLdl::Layout;
using Arrays = BatchedLdl::Arrays;
using Values = PartialLdl::Values;

KOKKOS_INLINE_FUNCTION Pair* work_at(const Arrays& in, const Layout& piece, int batch) {
  return in.work.data() + std::size_t{1} * piece.first_row * in.batches + std::size_t{1} * batch * piece.size;
}

/// The pieces from `first` to before `end`, in every batch.
UnevenRange tasks(const Arrays& in, int first, int end) {
  return UnevenRange(first * in.batches, end * in.batches, Kokkos::ChunkSize(1));
}

void forward(const Arrays& in, int first, int end, const Array<Pair>& right) {
  Kokkos::parallel_for(
      "batched_ldl::forward", tasks(in, first, end), KOKKOS_LAMBDA(int task) {
        const Layout piece = in.layouts(task / in.batches);
        const int batch = task % in.batches, offset = batch * (right.extent_int(0) / in.batches);
        Pair* const x = work_at(in, piece, batch);
        for (int row = 0; row < piece.size; ++row) {
          const int owned = in.owned(piece.first_row + row);
          write(x[row], owned < 0 ? lanes::TwoDoubles{} : read(right(offset + owned)));
        }
        for (int k = 0; k < 2 && piece.children[k] >= 0; ++k) {
          const Layout child = in.layouts(piece.children[k]);
          const Pair* const left = work_at(in, child, batch);
          for (int row = child.pivots; row < child.size; ++row) {
            add(x[in.places(child.first_row + row)].first, left[row].first);
            add(x[in.places(child.first_row + row)].second, left[row].second);
          }
        }
        const lanes::Columns columns{&in.column_start(piece.first_column), in.rows.data() + piece.first_entry};
        const lanes::Lanes<float>* const lower = in.lower.data() + batch * in.lower.extent(1) + piece.first_entry;
        for (int p = piece.first_panel; p < piece.last_panel; ++p) {
          const int column = in.panels(p), next = in.panels(p + 1);
          eliminate(columns, lower, column, next - column, columns.start[next] - columns.start[next - 1], x);
        }
      });
}

void backward(const Arrays& in, int first, int end, const Array<Pair>& solution) {
  Kokkos::parallel_for(
      "batched_ldl::backward", tasks(in, first, end), KOKKOS_LAMBDA(int task) {
        const Layout piece = in.layouts(task / in.batches);
        const int batch = task % in.batches, offset = batch * (solution.extent_int(0) / in.batches);
        Pair* const x = work_at(in, piece, batch);
        for (int row = piece.pivots; row < piece.size; ++row)
          x[row] = work_at(in, in.layouts(piece.parent), batch)[in.places(piece.first_row + row)];
        const lanes::Columns columns{&in.column_start(piece.first_column), in.rows.data() + piece.first_entry};
        const lanes::Lanes<float>* const lower = in.lower.data() + batch * in.lower.extent(1) + piece.first_entry;
        const lanes::Lanes<double>* const scales = &in.inverse_diagonal(batch, piece.first_column);
        for (int p = piece.last_panel - 1; p >= piece.first_panel; --p) {
          const int column = in.panels(p), size = in.panels(p + 1) - column;
          if (size == 4) {
            lanes::substitute_back<4>(columns, lower, scales, column, x);
          } else if (size == 2) {
            lanes::substitute_back<2>(columns, lower, scales, column, x);
          } else {
            lanes::substitute_back<1>(columns, lower, scales, column, x);
          }
        }
        for (int row = 0; row < piece.size; ++row) {
          const int owned = in.owned(piece.first_row + row);
          if (owned >= 0) write(solution(offset + owned), read(x[row]));
        }
      });
}

template <class T>
void append(std::vector<T>& all, const std::vector<T>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

BatchedLdl::BatchedLdl(PieceTree tree, int batches, Post post) : tree_(std::move(tree)), post_(std::move(post)) {
  std::vector<int> column_start, rows, panels, owned, places;
  const auto size = [](const std::vector<int>& list) { return static_cast<int>(list.size()); };
  for (const Piece& piece : tree_.pieces) {
    const PartialLdl& partial = partials_.emplace_back(piece);
    layouts_.push_back({piece.size,
                        piece.pivots,
                        piece.parent,
                        {piece.children[0], piece.children[1]},
                        size(owned),
                        size(column_start),
                        size(rows),
                        size(panels),
                        size(panels) + size(partial.panels) - 1});
    append(column_start, partial.columns.start);
    append(rows, partial.columns.items);
    append(panels, partial.panels);
    append(owned, piece.is_leaf ? piece.owned : std::vector<int>(piece.size, -1));
    places.resize(owned.size() - piece.places.size());
    append(places, piece.places);
  }
  arrays_ = {batches,
             to_device("batched_ldl::layouts", layouts_),
             to_device("batched_ldl::column_start", column_start),
             to_device("batched_ldl::rows", rows),
             to_device("batched_ldl::panels", panels),
             to_device("batched_ldl::owned", owned),
             to_device("batched_ldl::places", places),
             decltype(arrays_.lower)("batched_ldl::lower", batches, rows.size()),
             decltype(arrays_.inverse_diagonal)("batched_ldl::inverse_diagonal", batches, column_start.size()),
             Array<Pair>("batched_ldl::work", batches * owned.size())};
}

void BatchedLdl::factorise(const std::function<lanes::Lanes<double>(int batch, int entry)>& value) {
  const int batches = arrays_.batches;
  std::vector<Values> left(tree_.pieces.size() * batches);  // On each piece's border, by (piece, batch)
  const auto values_of = [&](const Piece& piece, int batch) {
    Values values(piece.is_leaf ? piece.entries.size() : triangle_size(piece.size));
    for (std::size_t k = 0; k < piece.entries.size(); ++k) {
      if (piece.counts[k]) values[k] = value(batch, piece.entries[k]);
    }
    for (const int child : piece.children) {
      if (child < 0) continue;
      const Values share = std::move(left[child * batches + batch]);
      for_border_entries(tree_.pieces[child], [&](std::size_t k, int row, int column) {
        add(values[triangle_size(row) + column], share[k]);
      });
    }
    return values;
  };
  const auto by_post = [&](int index) {
    const Piece& piece = tree_.pieces[index];
    const Vector parcel("batched_ldl::parcel", lanes::width * triangle_size(piece.size));
    for (int batch = 0; batch < batches; ++batch) {
      Values& values = left[index * batches + batch] = values_of(piece, batch);
      if (values.empty()) continue;
      const std::size_t bytes = values.size() * sizeof(values[0]);
      if (piece.to_rank >= 0) {
        on_host(parcel, Access::write, [&](const auto& host) { std::memcpy(host.data(), values[0].at, bytes); });
        post_.send(parcel, piece.to_rank);
      } else {
        post_.receive(parcel, piece.from_rank);
        std::memcpy(static_cast<void*>(values.data()), host_mirror(parcel).data(), bytes);
      }
    }
  };
  on_host(arrays_.lower, Access::write, [&](const auto& lower) {
    on_host(arrays_.inverse_diagonal, Access::write, [&](const auto& inverse_diagonal) {
      for (int stage = 0; stage < tree_.stages(); ++stage) {
        const int first = tree_.stage_start[stage], count = tree_.stage_start[stage + 1] - first;
        if (tree_.pieces[first].to_rank >= 0 || tree_.pieces[first].from_rank >= 0) {
          by_post(first);
          continue;
        }
        for_each_on_host(count * batches, [&](int task) {
          const int piece = first + task / batches, batch = task % batches;
          left[piece * batches + batch] =
              partials_[piece].factorise(values_of(tree_.pieces[piece], batch),
                                         lower.data() + batch * lower.extent(1) + layouts_[piece].first_entry,
                                         &inverse_diagonal(batch, layouts_[piece].first_column));
        });
      }
    });
  });
}

Vector BatchedLdl::work_of(int piece) const {
  const std::size_t per_row = arrays_.batches * sizeof(Pair) / sizeof(double);
  return Vector(reinterpret_cast<double*>(arrays_.work.data()) + per_row * layouts_[piece].first_row,
                per_row * layouts_[piece].size);
}

void BatchedLdl::solve(const Array<Pair>& x) const {
  for (int stage = 0; stage < tree_.stages(); ++stage) {
    const int first = tree_.stage_start[stage], end = tree_.stage_start[stage + 1];
    const Piece& piece = tree_.pieces[first];
    piece.from_rank >= 0 ? post_.receive(work_of(first), piece.from_rank) : forward(arrays_, first, end, x);
    if (piece.to_rank >= 0) post_.send(work_of(first), piece.to_rank);
  }
  for (int stage = tree_.stages() - 1; stage >= 0; --stage) {
    const int first = tree_.stage_start[stage], end = tree_.stage_start[stage + 1];
    const Piece& piece = tree_.pieces[first];
    piece.to_rank >= 0 ? post_.receive(work_of(first), piece.to_rank) : backward(arrays_, first, end, x);
    if (piece.from_rank >= 0) post_.send(work_of(first), piece.from_rank);
  }
}

}  // namespace volute
