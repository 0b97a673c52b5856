#include "src/observers/result_writer.hpp"

#include "io/results/folder.hpp"
#include "src/observers/series_row.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

constexpr bool exact = true;

/// Where the tape runs straight throughout, it has no hoop stress.
double or_zero(double peak) { return peak == -HUGE_VAL ? 0 : peak; }

// The columns of each file. `start` is the initial temperature.

CsvRow pancake_row(double time, double start, int pancake, const WindingReading& reading, double voltage,
                   const PancakeDeformation* deformation) {
  CsvRow row{{"time_s", time, exact},
             {"pancake", 1.0 * pancake},
             {"voltage_V", voltage},
             {"winding_loss_W", reading.losses.winding},
             {"contact_loss_W", reading.losses.contact},
             {"max_temperature_K", start + reading.rise.value, exact},
             {"force_x_N", reading.force.x},
             {"force_y_N", reading.force.y},
             {"force_z_N", reading.force.z},
             {"peak_hoop_stress_Pa", or_zero(reading.hoop_stress.value)},
             {"current_margin", margin_or_none(reading.margin)},
             {"azimuthal_current_A", reading.azimuthal_current}};
  if (deformation != nullptr)
    row.insert(row.end(),
               {{"peak_strain", deformation->peak_strain}, {"axial_pressure_Pa", deformation->axial_pressure}});
  return row;
}

CsvRow turn_row(double time, double start, const TurnReading& turn) {
  return {{"time_s", time, exact},
          {"pancake", 1.0 * turn.pancake},
          {"turn", 1.0 * turn.turn},
          {"radial_current_A", turn.radial_current},
          {"contact_loss_W", turn.contact_loss},
          {"max_temperature_K", start + turn.peak_rise, exact}};
}

CsvRow stress_row(double time, const TurnReading& turn) {
  return {{"time_s", time, exact},
          {"pancake", 1.0 * turn.pancake},
          {"turn", 1.0 * turn.turn},
          {"hoop_stress_Pa", turn.mean},
          {"peak_hoop_stress_Pa", or_zero(turn.peak)}};
}

CsvRow mechanics_row(double time, const TurnReading& turn, const TurnMechanics& found) {
  return {{"time_s", time, exact},
          {"pancake", 1.0 * turn.pancake},
          {"turn", 1.0 * turn.turn},
          {"hoop_stress_Pa", found.mean.hoop},
          {"peak_hoop_stress_Pa", found.peak_hoop},
          {"radial_stress_Pa", found.mean.radial},
          {"axial_stress_Pa", found.mean.axial},
          {"peak_strain", found.peak_strain},
          {"displacement_m", found.mean.displacement},
          {"tilt_rad", found.tilt},
          {"parted", found.mean.parted}};
}

/// Of a pancake, from 0; null without mechanics.
const PancakeDeformation* deformation_of(const State& state, int pancake) {
  return state.deformation ? &state.deformation->pancakes[pancake] : nullptr;
}

}  // namespace

ResultWriter::ResultWriter(const deck::Deck& deck, const Communicator& ranks, Timers& timers,
                           const std::filesystem::path& folder, std::optional<FieldView> view, const State& first,
                           Opening opening)
    : deck_(deck), ranks_(ranks), timers_(timers), view_(std::move(view)) {
  on_root(ranks, [&] {
    series_.emplace(folder / "series.csv", series_row(deck, first).cells(), opening);
    pancakes_.emplace(folder / "pancakes.csv", pancake_row(0, 0, 0, {}, 0, deformation_of(first, 0)), opening);
    turns_.emplace(folder / "turns.csv", turn_row(0, 0, {}), opening);
    stresses_.emplace(folder / "stresses.csv", stress_row(0, {}), opening);
    if (deck.mechanics) mechanics_.emplace(folder / "mechanics.csv", mechanics_row(0, {}, {}), opening);
  });
}

void ResultWriter::observe(const State& /*before*/, const State& after, Record& /*record*/) {
  const Phase phase(timers_, "output");
  on_root(ranks_, [&] {
    std::vector<CsvRow> rows;
    for (const WindingReading& pancake : after.readings.pancakes) {
      const int p = static_cast<int>(rows.size());
      rows.push_back(pancake_row(after.time, deck_.cooling.temperature, p + 1, pancake, after.readings.voltages[p],
                                 deformation_of(after, p)));
    }
    pancakes_->append(rows);
    series_->append({series_row(deck_, after).cells()});
  });
}

void ResultWriter::write_profiles(const State& state, const Systems& systems, Record& record) {
  if (state.time <= record.last_output_time) return;
  record.last_output_time = state.time;
  const Phase phase(timers_, "output");
  const std::vector<TurnReading> turns = systems.instruments.read_turns(state);
  on_root(ranks_, [&] {
    std::vector<CsvRow> currents, stresses, mechanics;
    for (const TurnReading& turn : turns) {
      currents.push_back(turn_row(state.time, deck_.cooling.temperature, turn));
      stresses.push_back(stress_row(state.time, turn));
      if (const PancakeDeformation* own = deformation_of(state, turn.pancake - 1))
        mechanics.push_back(mechanics_row(state.time, turn, own->of_turn(turn.turn)));
    }
    turns_->append(currents);
    stresses_->append(stresses);
    if (mechanics_) mechanics_->append(mechanics);
  });
}

// The kernel's fields go to the root, and from there to the file. They come one slice of the mesh at a time.
void ResultWriter::write_frame(const State& state, const Systems& systems, const Model& model, Record& record) {
  struct Placed {
    int place;  ///< In its slice
    CellFields fields;
  };
  if (!deck_.output.fields || state.time <= record.last_frame_time) return;
  record.last_frame_time = state.time;
  record.framed_rise = std::max(record.framed_rise, state.peak_rise);
  const Phase phase(timers_, "output");
  const Conductors& conductors = systems.magnetic.conductors;
  conductors.update_material(state.h, state.rise, state.background);
  std::vector<CellFields> fields = to_host(cell_fields(conductors, state));
  if (systems.mechanics) systems.mechanics->coupling.add_stresses(*state.deformation, fields);
  const auto records = host_mirror(systems.cells.records);
  const int total = model.cell_count, size = FieldFile::slice_cells;
  const Groups<int> slices = group_by<int>((total + size - 1) / size, [&](const auto& add) {
    for (int c = 0; c < systems.cells.count; ++c) add(records(c).id / size, c);
  });

  const bool as_they_come = view_ && view_->shows(model);
  const std::vector<CellVariable> variables = cell_variables(deck_.mechanics.has_value());
  Resampling::Columns columns(variables.size(), std::vector<double>(view_ && !as_they_come ? total : 0));
  on_root(ranks_, [&] {
    if (as_they_come) view_->file().begin_step(state.time);
  });
  for (int slice = 0; slice < slices.size(); ++slice) {
    std::vector<Placed> mine;
    for (const int c : slices[slice]) mine.push_back({records(c).id % size, fields[c]});
    const std::vector<Placed> all = ranks_.gather(mine);
    on_root(ranks_, [&] {
      for (int v = 0; v < static_cast<int>(variables.size()); ++v) {
        if (as_they_come) columns[v].resize(all.size());
        for (const Placed& cell : all)
          columns[v][(as_they_come ? 0 : slice * size) + cell.place] = variables[v].of(cell.fields);
        if (as_they_come) view_->file().write(v, columns[v]);
      }
    });
  }
  std::vector<CellFields>().swap(fields);  // A frame is when a run needs most memory
  on_root(ranks_, [&] { as_they_come ? view_->file().end_step() : view_->add_frame(state.time, model, columns); });
}

}  // namespace volute
