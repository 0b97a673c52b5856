#pragma once

#include "src/observers/observer.hpp"

namespace volute {

/// A pancake quenches when, somewhere, field and heat leave the whole width of its tape less than half of the largest
/// current so far. A quench begins with the first, and ends when all tape can carry three quarters of it again.
class Quenches : public Observer {
 public:
  [[nodiscard]] bool sees_event(const State& trial, const Record& record) const override;
  void observe(const State& before, const State& after, Record& record) override;
};

}  // namespace volute
