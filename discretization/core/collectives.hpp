#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace volute {

/// What code that knows nothing of MPI may ask of the ranks that share a magnet. All of them must make each call.
class Collectives {
 public:
  virtual ~Collectives() = default;

  /// In place, over the ranks.
  void sum(double* values, int count) const { reduce(Reduction::sum, values, count); }
  void max(double* values, int count) const { reduce(Reduction::max, values, count); }

  [[nodiscard]] double sum(double value) const { return sum(&value, 1), value; }
  [[nodiscard]] double max(double value) const { return max(&value, 1), value; }
  [[nodiscard]] bool any(bool holds) const { return max(holds ? 1 : 0) > 0; }

  /// Every rank's items, in the order of ranks. They are copied as bytes.
  template <class T>
  [[nodiscard]] std::vector<T> concatenate(const std::vector<T>& mine) const {
    const std::vector<int> counts = count_of_each(static_cast<int>(mine.size()));
    std::vector<T> all(std::accumulate(counts.begin(), counts.end(), std::size_t{}));
    concatenate_bytes(mine.data(), counts, sizeof(T), all.data());
    return all;
  }

 protected:
  enum class Reduction { sum, max };

  virtual void reduce(Reduction how, double* values, int count) const = 0;
  [[nodiscard]] virtual std::vector<int> count_of_each(int mine) const = 0;
  virtual void concatenate_bytes(const void* mine, const std::vector<int>& counts, std::size_t item_bytes,
                                 void* all) const = 0;
};

}  // namespace volute
