#include "src/observers/result_writer.hpp"

#include "io/results/folder.hpp"
#include "physics/instruments/cell_fields.hpp"
#include "physics/instruments/turn_profile.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/timers.hpp"

namespace volute {
namespace {

struct PlacedFields {
  int place;  ///< In a slice of the mesh
  CellFields fields;
};

struct Variable {
  const char* name;
  double (*of)(const CellFields&);
};

constexpr Variable variables[] = {{"B_x", [](const CellFields& f) { return f.b.x; }},
                                  {"B_y", [](const CellFields& f) { return f.b.y; }},
                                  {"B_z", [](const CellFields& f) { return f.b.z; }},
                                  {"J_x", [](const CellFields& f) { return f.j.x; }},
                                  {"J_y", [](const CellFields& f) { return f.j.y; }},
                                  {"J_z", [](const CellFields& f) { return f.j.z; }},
                                  {"T", [](const CellFields& f) { return f.temperature; }},
                                  {"loss_density", [](const CellFields& f) { return f.loss_density; }},
                                  {"J_over_Jc", [](const CellFields& f) { return f.j_over_jc; }},
                                  {"force_density_x", [](const CellFields& f) { return f.force_density.x; }},
                                  {"force_density_y", [](const CellFields& f) { return f.force_density.y; }},
                                  {"force_density_z", [](const CellFields& f) { return f.force_density.z; }}};

/// Where all of the tape lies in defects, none has a margin.
double margin_or_none(const Trough& margin) { return std::isfinite(margin.value) ? margin.value : -1; }

/// The columns of series.csv that depend on the deck, by name and by value.
std::vector<std::pair<std::string, double>> further_columns(const deck::Deck& deck, const State& state) {
  std::vector<std::pair<std::string, double>> columns;
  const std::vector<double>& probes = state.readings.probes;
  for (std::size_t i = 0; i < deck.probes.size(); ++i)
    columns.emplace_back(deck.probes[i].column(), i < probes.size() ? probes[i] : 0);
  if (deck.circuit && (deck.circuit->voltage_limit || deck.circuit->series_inductance > 0))
    columns.emplace_back("supply_voltage_V", state.supply_voltage);
  if (deck.cooling.cryocooler)
    columns.insert(columns.end(),
                   {{"cold_mass_K", state.readings.cold_mass}, {"cooler_load_W", state.readings.cooler_load}});
  if (!state.readings.pancakes.empty()) {
    Trough least;
    for (const WindingReading& pancake : state.readings.pancakes) least.lower(pancake.margin);
    columns.emplace_back("current_margin", margin_or_none(least));
  }
  return columns;
}

/// Where the tape runs straight throughout, it has no hoop stress.
double or_zero(double peak) { return peak == -HUGE_VAL ? 0 : peak; }

}  // namespace

Recorder::Recorder(const deck::Deck& deck, const std::filesystem::path& folder, const Mesh* mesh,
                   std::vector<int> turns, Archive* resumed)
    : deck_(deck), turn_counts_(std::move(turns)) {
  const Phase phase("output");
  if (resumed != nullptr) keep(*resumed);
  const Opening opening = resumed != nullptr ? Opening::append : Opening::replace;
  on_root([&] {
    std::vector<std::string> further, names;
    State blank;
    blank.readings.pancakes.resize(turn_counts_.size());
    for (const auto& column : further_columns(deck, blank)) further.push_back(column.first);
    series_.emplace(folder / "series.csv", further, opening);
    turns_.emplace(folder / "turns.csv", opening);
    pancakes_.emplace(folder / "pancakes.csv",
                      std::vector<CsvColumn>{{"time_s", true},
                                             {"pancake"},
                                             {"voltage_V"},
                                             {"winding_loss_W"},
                                             {"contact_loss_W"},
                                             {"max_temperature_K", true},
                                             {"force_x_N"},
                                             {"force_y_N"},
                                             {"force_z_N"},
                                             {"peak_hoop_stress_Pa"},
                                             {"current_margin"},
                                             {"azimuthal_current_A"}},
                      opening);
    stresses_.emplace(
        folder / "stresses.csv",
        std::vector<CsvColumn>{{"time_s", true}, {"pancake"}, {"turn"}, {"hoop_stress_Pa"}, {"peak_hoop_stress_Pa"}},
        opening);
    for (const Variable& variable : variables) names.emplace_back(variable.name);
    if (!deck.output.fields) return;
    if (resumed != nullptr)
      fields_.emplace(folder / fields_file, *mesh, deck.title, names, last_snapshot_);
    else
      fields_.emplace(folder / fields_file, *mesh, deck.title, names);
  });
}

SeriesRow Recorder::record(const MagneticSystem& magnetic, const State& state) {
  const Phase phase("output");
  const double field =
      state.drive.background + world::sum(central_field(magnetic.conductors, state.x, state.drive.current));
  SeriesRow row{state.time,
                state.drive.current,
                state.voltage,
                field,
                deck_.cooling.temperature + state.peak_rise,
                state.losses.winding,
                state.losses.contact,
                state.losses.terminal,
                state.magnetic_energy};
  for (const auto& column : further_columns(deck_, state)) row.further.push_back(column.second);
  on_root([&] {
    std::vector<double> values;
    for (std::size_t p = 0; p < state.readings.pancakes.size(); ++p) {
      const WindingReading& pancake = state.readings.pancakes[p];
      values.insert(values.end(),
                    {state.time, static_cast<double>(p + 1), state.readings.voltages[p], pancake.losses.winding,
                     pancake.losses.contact, deck_.cooling.temperature + pancake.rise.value, pancake.force.x,
                     pancake.force.y, pancake.force.z, or_zero(pancake.hoop_stress.value),
                     margin_or_none(pancake.margin), pancake.azimuthal_current});
    }
    pancakes_->append(values);
    series_->append(row);
  });
  return row;
}

void Recorder::snapshot(const MagneticSystem& magnetic, const Instruments& instruments, const State& state) {
  if (state.time <= last_snapshot_) return;
  last_snapshot_ = state.time;
  ++snapshots_;
  const Phase phase("output");
  write_turns(magnetic.conductors, instruments.turn_stresses(state), state);
  if (deck_.output.fields) write_fields(magnetic.conductors, state);
}

void Recorder::write_turns(const Conductors& conductors, const std::vector<TurnStress>& hoop, const State& state) {
  TurnProfile profile =
      turn_profile(conductors, state.x, state.drive.current, state.rise, state.curvature, turn_counts_);
  const int count = static_cast<int>(profile.peak_rise.size());
  for (std::vector<double>* shares : {&profile.radial_current, &profile.contact_loss})
    world::sum(shares->data(), count);
  world::max(profile.peak_rise.data(), count);
  on_root([&] {
    std::vector<TurnRow> rows;
    std::vector<double> stresses;
    for (int pancake = 1, k = 0; k < count; ++pancake) {
      for (int turn = 0; turn < turn_counts_[pancake - 1]; ++turn, ++k) {
        if (profile.peak_rise[k] == -HUGE_VAL) continue;  // No cell of the mesh lies in this turn
        rows.push_back({pancake, turn, profile.radial_current[k], profile.contact_loss[k],
                        deck_.cooling.temperature + profile.peak_rise[k]});
        stresses.insert(stresses.end(), {state.time, 1.0 * pancake, 1.0 * turn, hoop[k].mean, or_zero(hoop[k].peak)});
      }
    }
    turns_->append(state.time, rows);
    stresses_->append(stresses);
  });
}

void Recorder::write_fields(const Conductors& conductors, const State& state) {
  conductors.update_material(state.x, state.drive.current, state.rise, state.drive.background);
  const auto fields =
      host_mirror(cell_fields(conductors, state.x, state.drive.current, state.rise, state.drive.background));
  const auto records = host_mirror(conductors.cells.records);
  const int total = static_cast<int>(world::sum(conductors.cells.count)), size = FieldFile::slice_cells;
  const Groups<int> slices = group_by<int>((total + size - 1) / size, [&](const auto& add) {
    for (int c = 0; c < conductors.cells.count; ++c) add(records(c).id / size, c);
  });

  // The root sees one slice of the mesh at a time.
  on_root([&] { fields_->begin_step(state.time); });
  for (int slice = 0; slice < slices.size(); ++slice) {
    std::vector<PlacedFields> mine;
    for (const int c : slices[slice]) mine.push_back({records(c).id % size, fields(c)});
    const std::vector<PlacedFields> all = world::gather(mine);
    on_root([&] {
      std::vector<double> values(all.size());
      int index = 0;
      for (const Variable& variable : variables) {
        for (const PlacedFields& cell : all) values[cell.place] = variable.of(cell.fields);
        fields_->write(index++, values);
      }
    });
  }
  on_root([&] { fields_->end_step(); });
}

}  // namespace volute
