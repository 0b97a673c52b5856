#include "physics/instruments/instruments.hpp"

#include <algorithm>

#include "physics/instruments/field_probe.hpp"
#include "physics/instruments/turn_profile.hpp"

namespace volute {
namespace {

using Quantity = Probe::Quantity;

LinearGauge rise_at(const Subdomain& subdomain, const PlacedSite& site) {
  std::map<int, double> weights;
  for (std::size_t c = 0; c < subdomain.conductors.size(); ++c) {
    for (int a = 0; subdomain.cells[c].id == site.cell && a < max_nodes; ++a)
      weights[subdomain.conductors[c].temperature[a]] += site.weights.at[a];
  }
  weights.erase(prescribed);
  return LinearGauge(weights);
}

double component_of(const Vec3& vector, Probe::Component component, const Vec3& at) {
  const double radius = std::hypot(at.x, at.y);
  const std::array values{norm(vector), vector.x, vector.y, vector.z,
                          radius > 0 ? (vector.x * at.x + vector.y * at.y) / radius : 0};
  return values[static_cast<int>(component)];
}

std::vector<Vec3> fields_of(const std::vector<PancakeShape>& coils, const Vec3& at) {
  std::vector<Vec3> fields;
  fields.reserve(coils.size());
  for (const PancakeShape& coil : coils) fields.push_back(coil_field(coil, at));
  return fields;
}

/// In plates, and in overbands [W].
Sums<2> losses_of_fittings(const Conductors& conductors) {
  const Array<CellRecord> cells = conductors.cells.records;
  const Array<Losses> losses = conductors.losses;
  Sums<2> total;
  Kokkos::parallel_reduce(
      "instruments::fittings", Range(0, conductors.cells.conductor_count),
      KOKKOS_LAMBDA(int c, Sums<2>& sum) {
        if (cells(c).fitting == Fitting::plate) sum[0] += losses(c).terminal;
        if (cells(c).fitting == Fitting::overband) sum[1] += losses(c).terminal;
      },
      total);
  return total;
}

}  // namespace

Instruments::Instruments(const Subdomain& subdomain, const MagnetLaws& laws, const std::vector<Defect>& defects,
                         const std::vector<PancakeFrame>& frames, const std::vector<Probe>& probes,
                         const HPhiForm& magnetic, const HeatForm* heat, const Collectives& ranks)
    : magnetic_(magnetic),
      heat_(laws.cooler.area > 0 ? heat : nullptr),
      ranks_(ranks),
      initial_temperature_(laws.initial_temperature),
      loads_(magnetic.conductors.cells, frames),
      first_rows_(first_turn_rows(frames)),
      margins_(subdomain, magnetic.conductors.cells, frames, laws, defects, ranks),
      stresses_(subdomain, frames),
      part_temperatures_(subdomain, laws.parts.size()),
      central_field_(central_gauge(subdomain, magnetic.conductors.currents)),
      coils_at_centre_(fields_of(laws.coils, {})),
      has_fittings_(std::any_of(subdomain.cells.begin(), subdomain.cells.end(),
                                [](const CellRecord& cell) { return cell.fitting != Fitting::none; })) {
  for (int p = 1; p <= static_cast<int>(frames.size()); ++p)
    pancake_voltages_.emplace_back(subdomain, frames[p - 1], TapeSpan{p, 0, frames[p - 1].turns});
  for (const Probe& probe : probes) {
    Sensor& sensor = sensors_.emplace_back(Sensor{probe});
    if (probe.quantity == Quantity::field) {
      const auto gauges = field_gauges(subdomain, magnetic.conductors.currents, probe.site.position);
      sensor.gauges.assign(gauges.begin(), gauges.end());
      sensor.of_coils = fields_of(laws.coils, probe.site.position);
    } else if (probe.quantity == Quantity::temperature && probe.pancake == 0) {
      sensor.gauges = {rise_at(subdomain, probe.site)};
    } else if (probe.quantity == Quantity::voltage && probe.pancake > 0) {
      sensor.taps = {pancake_voltages_[probe.pancake - 1]};
    }
    for (const TapeSpan& span : probe.spans) {
      const PancakeFrame& frame = frames[span.pancake - 1];
      const bool is_whole = span.from == 0 && span.to == frame.turns;
      sensor.taps.push_back(is_whole ? pancake_voltages_[span.pancake - 1] : TapeVoltage(subdomain, frame, span));
    }
  }
}

Vec3 Instruments::applied_field(const std::vector<Vec3>& of_coils, const Solution& solution) const {
  Vec3 field{0, 0, solution.background};
  if (of_coils.empty()) return field;
  const std::vector<double> currents = to_host(solution.h.port_currents);
  for (std::size_t k = 0; k < of_coils.size(); ++k)
    field += currents[magnetic_.conductors.coils.first_port + k] * of_coils[k];
  return field;
}

/// `sums` are the sensor's three readings, over all ranks.
double Instruments::value_of(const Sensor& sensor, const double* sums, const Solution& solution,
                             const Readings& readings) const {
  const WindingReading whole = sensor.pancake > 0 ? readings.pancakes[sensor.pancake - 1] : WindingReading{};
  switch (sensor.quantity) {
    case Quantity::field:
      return component_of(Vec3{sums[0], sums[1], sums[2]} + applied_field(sensor.of_coils, solution), sensor.component,
                          sensor.site.position);
    case Quantity::temperature:
      return initial_temperature_ + (sensor.pancake > 0 ? whole.rise.value : sums[0]);
    case Quantity::loss:
      return whole.losses.winding + whole.losses.contact;
    case Quantity::force:
      return component_of(whole.force, sensor.component, {});
    case Quantity::screening_field:
      return readings.screening_field;
    case Quantity::voltage:
      break;
  }
  return sums[0];
}

std::vector<WindingReading> Instruments::read_pancakes(const Solution& solution) const {
  const std::size_t count = pancake_voltages_.size();
  std::vector<WindingReading> pancakes(count);
  if (count == 0) return pancakes;
  const Array<CellLoads> loads = loads_.of(magnetic_.conductors, solution);
  std::vector<WindingReading> shares = survey_pancakes(magnetic_.conductors, loads, solution, count);
  margins_.read(magnetic_.conductors, solution, ranks_, shares);
  shares = ranks_.concatenate(shares);
  for (std::size_t k = 0; k < shares.size(); ++k) pancakes[k % count].add(shares[k]);
  for (const TurnStress& turn : stresses_.of(loads, ranks_, false)) {
    if (turn.is_bent) pancakes[turn.pancake - 1].turn_stress.raise({turn.mean, 1.0 * turn.turn});
  }
  return pancakes;
}

Readings Instruments::read(const Solution& solution, const FieldRate* rate) const {
  Readings readings{read_pancakes(solution), part_temperatures_.of(solution.rise, ranks_)};
  for (const WindingReading& pancake : readings.pancakes) readings.screening_field += pancake.screening_field;

  // What is a sum over the ranks goes in one message.
  enum { central, cold_mass, cooler_load, plates, overbands, first_pancake };
  const Sums<2> cooler = heat_ != nullptr ? heat_->cooler_state(solution.rise) : Sums<2>{};
  const Sums<2> fittings = has_fittings_ ? losses_of_fittings(magnetic_.conductors) : Sums<2>{};
  std::vector<double> sums{central_field_(solution.h), cooler.value[0], cooler.value[1], fittings.value[0],
                           fittings.value[1]};
  const auto voltage = [&](const TapeVoltage& along, bool inductive) {
    return rate == nullptr ? 0 : along.resistive(magnetic_) + (inductive ? along.inductive(magnetic_, *rate) : 0);
  };
  for (const TapeVoltage& pancake : pancake_voltages_) sums.push_back(voltage(pancake, true));
  const auto first_sensor = static_cast<long>(sums.size());
  for (const Sensor& sensor : sensors_) {
    std::array<double, 3> own{};
    for (std::size_t k = 0; k < sensor.gauges.size(); ++k)
      own[k] = sensor.gauges[k](sensor.quantity == Quantity::field ? solution.h : MagneticField(solution.rise, {}));
    for (const TapeVoltage& span : sensor.taps) own[0] += voltage(span, sensor.inductive);
    sums.insert(sums.end(), own.begin(), own.end());
  }
  ranks_.sum(sums.data(), static_cast<int>(sums.size()));

  readings.applied_field = applied_field(coils_at_centre_, solution).z;
  readings.central_field = readings.applied_field + sums[central];
  readings.plate_loss = sums[plates];
  readings.overband_loss = sums[overbands];
  readings.cold_mass = initial_temperature_ + sums[cold_mass];
  readings.cooler_load = sums[cooler_load];
  readings.voltages.assign(sums.begin() + first_pancake, sums.begin() + first_sensor);
  for (std::size_t i = 0; i < sensors_.size(); ++i)
    readings.probes.push_back(value_of(sensors_[i], &sums[first_sensor + 3 * i], solution, readings));
  return readings;
}

std::vector<TurnReading> Instruments::read_turns(const Solution& solution) const {
  TurnProfile profile = turn_profile(magnetic_.conductors, solution, first_rows_);
  ranks_.sum(profile.radial_current.data(), first_rows_.back());
  ranks_.sum(profile.contact_loss.data(), first_rows_.back());
  ranks_.max(profile.peak_rise.data(), first_rows_.back());
  const std::vector<TurnStress> hoop = stresses_.of(loads_.of(magnetic_.conductors, solution), ranks_, true);
  std::vector<TurnReading> turns;
  for (std::size_t k = 0; k < hoop.size(); ++k) {
    if (std::isfinite(profile.peak_rise[k]))
      turns.push_back({hoop[k], profile.radial_current[k], profile.contact_loss[k], profile.peak_rise[k]});
  }
  return turns;
}

}  // namespace volute
