#pragma once

#include <memory>
#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/parallel/communicator.hpp"

namespace volute {

/// A run of rows of a symmetric positive definite matrix. Ranks hold consecutive runs.
struct RowBlock {
  Communicator ranks;
  int total = 0, first = 0;
  Groups<int> columns;  ///< Global, in order
};

/// Each row's place in a nested dissection, on the root alone. Every library but KLU2 is given this order, since not
/// every build of theirs has METIS. Collective.
std::vector<int> elimination_order(const RowBlock& block);

/// One sparse direct library. Every call is collective. It refers to the block that it has analysed.
class Factorisation {
 public:
  virtual ~Factorisation() = default;

  /// `values` follow the block's columns. Returns false, on every rank, if rounding made the matrix indefinite.
  /// Other faults, such as too little memory, throw.
  virtual bool factorise(const double* values) = 0;
  /// In place, on the block's rows.
  virtual void solve(double* x) = 0;
};

/// The lower triangle, all on the root.
std::unique_ptr<Factorisation> analyse_with_cholmod(const RowBlock& block);
/// Both triangles, all on the root.
std::unique_ptr<Factorisation> analyse_with_klu2(const RowBlock& block);
/// The lower triangle.
std::unique_ptr<Factorisation> analyse_with_mumps(const RowBlock& block);
/// Both triangles.
std::unique_ptr<Factorisation> analyse_with_superlu_dist(const RowBlock& block);

}  // namespace volute
