#pragma once

#include "src/observers/observer.hpp"

namespace volute {

/// Notes the run's peaks and its least margin, and when the hottest point first reaches some temperatures.
class Extremes : public Observer {
 public:
  /// The watched ones are in order [K].
  Extremes(double initial_temperature, std::vector<double> watched)
      : start_(initial_temperature), watched_(std::move(watched)) {}

  void observe(const State& before, const State& after, Record& record) override;

 private:
  double start_;
  std::vector<double> watched_;
};

}  // namespace volute
