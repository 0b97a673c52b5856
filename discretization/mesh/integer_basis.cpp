#include "discretization/mesh/integer_basis.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace volute {

void add_entry(SparseIntegers& sum, int index, long value) {
  if ((sum[index] += value) == 0) sum.erase(index);
}

void add_multiple(SparseIntegers& sum, long factor, const SparseIntegers& term) {
  for (const auto& [index, value] : term) add_entry(sum, index, factor * value);
}

IntegerBasis::IntegerBasis(int size) : vectors_(size) {
  for (int k = 0; k < size; ++k) vectors_[k][k] = 1;
  by_entry_ = vectors_;
}

void IntegerBasis::subtract(int from, long factor, const SparseIntegers& vector) {
  for (const auto& [entry, value] : vector) {
    add_entry(vectors_[from], entry, -factor * value);
    add_entry(by_entry_[entry], from, -factor * value);
  }
}

SparseIntegers IntegerBasis::impose(const SparseIntegers& weights) {
  SparseIntegers products;
  for (const auto& [entry, weight] : weights) add_multiple(products, weight, by_entry_[entry]);
  if (products.empty()) return {};
  const auto cost = [&](const auto& product) {
    return std::pair(std::labs(product.second), vectors_[product.first].size());
  };
  while (products.size() > 1) {
    const auto [pivot, divisor] = *std::min_element(products.begin(), products.end(),
                                                    [&](const auto& a, const auto& b) { return cost(a) < cost(b); });
    SparseIntegers remainders{{pivot, divisor}};
    for (const auto& [other, product] : products) {
      if (other == pivot) continue;
      subtract(other, product / divisor, vectors_[pivot]);
      add_entry(remainders, other, product % divisor);
    }
    products = std::move(remainders);
  }
  SparseIntegers taken = vectors_[products.begin()->first];
  subtract(products.begin()->first, 1, taken);
  return taken;
}

}  // namespace volute
