#include "src/linear/fourier_solver.hpp"

#include <algorithm>

#include "src/linear/dissection.hpp"

namespace volute {

FourierSolver::FourierSolver(const Communicator& ranks, const Pattern& pattern, const Unknowns& unknowns,
                             RingModes modes)
    : couplings_(pattern, unknowns),
      modes_(std::move(modes)),
      transform_(unknowns, modes_),
      ldl_(pieces(ranks, unknowns.rings), transform_.batches,
           {[ranks](const Vector& values, int to) { send(ranks, values, to); },
            [ranks](const Vector& values, int from) { receive(ranks, values, from); }}) {}

PieceTree FourierSolver::pieces(const Communicator& ranks, const LocalIndices& rings) {
  const std::vector<RingCoupling> couplings = to_host(couplings_.couplings);
  Groups<int> graph = group_by<int>(rings.size(), [&](const auto& add) {
    for (int k = 0; k < static_cast<int>(couplings.size()); ++k) {
      add(couplings[k].row, k);
      if (couplings[k].column != couplings[k].row) add(couplings[k].column, k);
    }
  });
  coupling_of_ = graph.items;
  for (int ring = 0; ring < graph.size(); ++ring) {
    for (int k = graph.start[ring]; k < graph.start[ring + 1]; ++k)
      graph.items[k] = couplings[coupling_of_[k]].row + couplings[coupling_of_[k]].column - ring;
  }
  constexpr int least_in_leaf = 128;  // Rings
  return dissect(Halo(ranks, rings), graph, std::clamp(rings.size() / least_in_leaf, 1, Space().concurrency()));
}

void FourierSolver::factorise(const Vector& regular_values) {
  const std::vector<RingCoupling> couplings = couplings_.of(regular_values);
  ldl_.factorise([&](int batch, int entry) {
    const RingCoupling& c = couplings[coupling_of_[entry]];
    const std::vector<double>& weights = c.mixed ? modes_.mixed : modes_.same;
    lanes::Lanes<double> values;
    for (int l = 0; l < lanes::width; ++l)  // Spare lanes repeat the last pair
      values.at[l] = c.level + c.wave * weights[std::min(batch * lanes::width + l, modes_.pairs() - 1)];
    return values;
  });
}

void FourierSolver::apply(const Vector& r, const Vector& y) const {
  transform_.forward(r);
  ldl_.solve(transform_.spectrum);
  transform_.backward(y);
}

}  // namespace volute
