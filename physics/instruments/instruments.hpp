#pragma once

#include "physics/instruments/part_temperatures.hpp"
#include "physics/instruments/tape_margins.hpp"
#include "physics/instruments/tape_voltage.hpp"
#include "src/model/placement.hpp"
#include "src/solver/magnetic_system.hpp"
#include "src/solver/state.hpp"
#include "src/solver/thermal_system.hpp"

namespace volute {

/// Reads the pancakes and the deck's probes. It refers to the deck and the systems; the thermal one may be null.
class Instruments {
 public:
  Instruments(const deck::Deck& deck, const Subdomain& subdomain, const MagnetLaws& laws, const Placement& placement,
              const MagneticSystem& magnetic, const ThermalSystem* thermal);

  /// Of the state that was solved last, in that step; or of the one at t = 0, with no step. Collective.
  [[nodiscard]] Readings read(const State& state, const MagneticStep* step) const;

  /// Of every physical turn. Collective.
  [[nodiscard]] std::vector<TurnStress> turn_stresses(const State& state) const;

  const Array<PancakeFrame> frames;

 private:
  /// What a probe reads of the fields themselves.
  struct Sensor {
    std::vector<LinearGauge> gauges;  ///< Three for a field, and one for a temperature
    std::vector<TapeVoltage> spans;
    Vec3 position;
  };

  [[nodiscard]] std::vector<WindingReading> read_pancakes(const State& state) const;
  [[nodiscard]] Sensor sensor_of(const deck::Probe& probe, const Subdomain& subdomain, const Placement& placement,
                                 const PlacedSite* sites) const;
  [[nodiscard]] double value_of(const deck::Probe& probe, const Sensor& sensor, const double* sums, const State& state,
                                const Readings& readings) const;

  const deck::Deck& deck_;
  const MagneticSystem& magnetic_;
  const ThermalSystem* thermal_;
  TapeMargins margins_;
  TurnStresses stresses_;
  PartTemperatures part_temperatures_;
  std::vector<TapeVoltage> pancake_voltages_;
  std::vector<Sensor> sensors_;
};

inline Solution solution_of(const State& state) {
  return {state.x, state.rise, state.curvature, state.drive.current, state.drive.background};
}

inline double screening_field(const Readings& readings) {
  double sum = 0;
  for (const WindingReading& pancake : readings.pancakes) sum += pancake.screening_field;
  return sum;
}

}  // namespace volute
