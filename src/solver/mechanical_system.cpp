#include "src/solver/mechanical_system.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "src/model/elastic_model.hpp"

namespace volute {

MechanicalSystem::MechanicalSystem(const deck::Deck& deck, const Subdomain& subdomain, const Collectives& ranks)
    : MechanicalSystem(deck.mechanics.value().feedback, elastic_pancakes(deck), subdomain, ranks) {}

MechanicalSystem::MechanicalSystem(bool feedback, const std::vector<ElasticPancake>& pancakes,
                                   const Subdomain& subdomain, const Collectives& ranks)
    : feeds_back(feedback),
      magnet(pancakes, layer_lines(subdomain, pancakes, ranks), ranks),
      coupling(subdomain, magnet, ranks) {}

std::shared_ptr<const Deformation> MechanicalSystem::solve(const Array<CellLoads>& loads, const Conductors& conductors,
                                                           const Vector& rise, double time) const {
  try {
    return std::make_shared<const Deformation>(coupling.deform(loads, conductors, rise));
  } catch (const ContactFailure& failure) {
    throw RunFailure(fmt::format("at t = {:.9g} s, {}", time, failure.what()));
  }
}

// The emf is the change over the step, so the miss is judged against that. Once the currents' own error is all that is
// left, it is judged against the fields themselves.
bool TiltIteration::compare(const std::vector<double>& felt, const std::vector<double>& caused) {
  constexpr int patience = 8;
  constexpr double least_field = 1e-3;  // [T]
  miss_.resize(felt.size());
  double miss = 0, change = 0, size = least_field, along = 0, squares = 0;
  for (std::size_t k = 0; k < felt.size(); ++k) {
    const double now = caused[k] - felt[k];
    along += miss_[k] * (now - miss_[k]);
    squares += (now - miss_[k]) * (now - miss_[k]);
    miss_[k] = now;
    miss = std::max(miss, std::abs(now));
    change = std::max(change, std::abs(felt[k] - before_[k]));
    size = std::max(size, std::abs(felt[k]));
  }
  if (comparisons_++ > 0 && squares > 0) relaxation_ = std::clamp(-relaxation_ * along / squares, 0.05, 1.0);
  return miss <= tolerance_ * std::max(5 * change, (comparisons_ > patience ? 1 : 0.02) * size);
}

void TiltIteration::advance(std::vector<double>& felt) const {
  for (std::size_t k = 0; k < miss_.size(); ++k) felt[k] += relaxation_ * miss_[k];
}

}  // namespace volute
