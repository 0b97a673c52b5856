#pragma once

#include <memory>
#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/parallel/halo.hpp"
#include "src/linear/linear_method.hpp"

// The sparse direct libraries that an Amesos2 may have no adapter for, as ours calls them.
namespace volute {

/// Of a symmetric positive definite matrix. Every call is collective.
class Factorisation {
 public:
  virtual ~Factorisation() = default;

  /// `values` follow the pattern that was analysed. Returns false, on every rank, if rounding made the matrix
  /// indefinite. Other faults, such as too little memory, throw.
  virtual bool factorise(const double* values) = 0;
  /// In place, on the owned rows.
  virtual void solve(double* x) = 0;
};

/// A run of whole rows. Ranks hold consecutive runs.
struct RowBlock {
  Communicator ranks;
  int total = 0, first = 0;
  Groups<int> columns;  ///< Global
};

/// Each row's place in a nested dissection, on the root alone. Both libraries are given this order, since not every
/// build of theirs has METIS. Collective.
std::vector<int> elimination_order(const RowBlock& block);

std::unique_ptr<Factorisation> analyse_with_mumps(const RowBlock& block);
std::unique_ptr<Factorisation> analyse_with_superlu_dist(const RowBlock& block);

/// Of a sum of the ranks' shares, each of which is positive semi-definite. See dissect.
std::unique_ptr<Factorisation> analyse_with_cholmod(const Halo& halo, const Groups<int>& graph, int leaves,
                                                    Accuracy accuracy = Accuracy::exact);

}  // namespace volute
