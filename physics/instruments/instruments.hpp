#pragma once

#include "physics/instruments/cell_fields.hpp"
#include "physics/instruments/part_temperatures.hpp"
#include "physics/instruments/probes.hpp"
#include "physics/instruments/tape_margins.hpp"
#include "physics/thermal/heat_form.hpp"

namespace volute {

/// What is read off a solution after every step, the same on every rank.
struct Readings {
  std::vector<WindingReading> pancakes;
  std::vector<RiseRange> parts;
  std::vector<double> voltages;  ///< By pancake [V]
  std::vector<double> probes;
  double central_field{};                ///< Along z [T]
  double applied_field{};                ///< The part of that from the background and the coils
  double screening_field{};              ///< Of all pancakes [T]
  double cold_mass{};                    ///< [K]
  double cooler_load{};                  ///< Beyond the static one [W]
  double plate_loss{}, overband_loss{};  ///< Parts of the terminals' [W]
};

/// What is read off a physical turn at an output time. See TurnProfile and TurnStress.
struct TurnReading : TurnStress {
  double radial_current{}, contact_loss{}, peak_rise{};
};

/// Reads a magnet over all ranks, so every call is collective. It refers to the forms and the ranks, and uses the
/// material, losses and voltages that the forms hold.
class Instruments {
 public:
  /// `heat` is null in a magnetic run.
  Instruments(const Subdomain& subdomain, const MagnetLaws& laws, const std::vector<Defect>& defects,
              const std::vector<PancakeFrame>& frames, const std::vector<Probe>& probes, const HPhiForm& magnetic,
              const HeatForm* heat, const Collectives& ranks);

  /// Without a rate, as at t = 0, the voltages are 0.
  [[nodiscard]] Readings read(const Solution& solution, const FieldRate* rate) const;

  /// Of every turn that has a cell, pancake by pancake.
  [[nodiscard]] std::vector<TurnReading> read_turns(const Solution& solution) const;

  /// Each reading renews them.
  [[nodiscard]] const WindingLoads& loads() const { return loads_; }

 private:
  /// A probe, with what reads its share of the fields themselves.
  struct Sensor : Probe {
    std::vector<LinearGauge> gauges;  ///< Three for a field, and one for a temperature
    std::vector<TapeVoltage> taps;
    std::vector<Vec3> of_coils;  ///< Their fields for 1 A [T]
  };

  [[nodiscard]] std::vector<WindingReading> read_pancakes(const Solution& solution) const;
  [[nodiscard]] double value_of(const Sensor& sensor, const double* sums, const Solution& solution,
                                const Readings& readings) const;
  /// With the background [T].
  [[nodiscard]] Vec3 applied_field(const std::vector<Vec3>& of_coils, const Solution& solution) const;

  const HPhiForm& magnetic_;
  const HeatForm* heat_;
  const Collectives& ranks_;
  double initial_temperature_;
  WindingLoads loads_;
  std::vector<int> first_rows_;
  TapeMargins margins_;
  TurnStresses stresses_;
  PartTemperatures part_temperatures_;
  LinearGauge central_field_;
  std::vector<Vec3> coils_at_centre_;
  bool has_fittings_;  ///< On this rank
  std::vector<TapeVoltage> pancake_voltages_;
  std::vector<Sensor> sensors_;
};

}  // namespace volute
