#pragma once

#include <map>
#include <vector>

namespace volute {

/// Whole numbers by index. Those that are absent are zero.
using SparseIntegers = std::map<int, long>;

void add_entry(SparseIntegers& sum, int index, long value);

/// sum += factor * term
void add_multiple(SparseIntegers& sum, long factor, const SparseIntegers& term);

/// A basis of the vectors of whole numbers that meet some linear conditions. The work goes with the nonzero entries.
class IntegerBasis {
 public:
  /// The unit vectors, with no condition yet.
  explicit IntegerBasis(int size);

  /// Mixes the vectors, by Euclid's algorithm, until at most one has a product with `weights`. Takes that one out.
  SparseIntegers impose(const SparseIntegers& weights);

  /// Those taken out are empty.
  [[nodiscard]] const std::vector<SparseIntegers>& vectors() const { return vectors_; }

 private:
  void subtract(int from, long factor, const SparseIntegers& vector);

  std::vector<SparseIntegers> vectors_;
  std::vector<SparseIntegers> by_entry_;  ///< The transpose
};

}  // namespace volute
