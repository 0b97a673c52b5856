#pragma once

#include <memory>

#include "io/deck/deck.hpp"
#include "physics/mechanics/cell_coupling.hpp"

namespace volute {

/// One rank's part in the stresses of a deck that asks for them. It refers to the ranks.
struct MechanicalSystem {
  MechanicalSystem(const deck::Deck& deck, const Subdomain& subdomain, const Collectives& ranks);
  MechanicalSystem(const MechanicalSystem&) = delete;
  MechanicalSystem& operator=(const MechanicalSystem&) = delete;

  /// Collective. Throws RunFailure if the contacts do not settle.
  [[nodiscard]] std::shared_ptr<const Deformation> solve(const Array<CellLoads>& loads, const Conductors& conductors,
                                                         const Vector& rise, double time) const;

  const bool feeds_back;
  const ElasticMagnet magnet;
  const CellCoupling coupling;

 private:
  MechanicalSystem(bool feedback, const std::vector<ElasticPancake>& pancakes, const Subdomain& subdomain,
                   const Collectives& ranks);
};

/// Within one step, brings the tilt fields that the currents feel to those that the currents cause. Taken in turn, the
/// two would overshoot where the field is strong, so each change is relaxed by Aitken's rule.
class TiltIteration {
 public:
  /// `before` are those of the last step.
  TiltIteration(std::vector<double> before, double tolerance) : before_(std::move(before)), tolerance_(tolerance) {}

  /// Whether they agree. If not, `advance` changes those that are felt.
  bool compare(const std::vector<double>& felt, const std::vector<double>& caused);
  void advance(std::vector<double>& felt) const;

 private:
  std::vector<double> before_, miss_;
  double tolerance_;
  double relaxation_ = 0.5;
  int comparisons_ = 0;
};

}  // namespace volute
