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

CsvRow pancake_row(double time, double start, int pancake, const WindingReading& reading, double voltage) {
  return {{"time_s", time, exact},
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

}  // namespace

ResultWriter::ResultWriter(const deck::Deck& deck, const Systems& systems, StepSolver& solver,
                           const std::filesystem::path& folder, std::optional<FieldFile> fields, const State& first,
                           Opening opening)
    : deck_(deck), systems_(systems), solver_(solver), fields_(std::move(fields)) {
  on_root(systems.ranks, [&] {
    series_.emplace(folder / "series.csv", series_row(deck, first).cells(), opening);
    pancakes_.emplace(folder / "pancakes.csv", pancake_row(0, 0, 0, {}, 0), opening);
    turns_.emplace(folder / "turns.csv", turn_row(0, 0, {}), opening);
    stresses_.emplace(folder / "stresses.csv", stress_row(0, {}), opening);
  });
}

FieldFile ResultWriter::open_fields(const std::filesystem::path& folder, const Mesh& mesh, const std::string& title,
                                    std::optional<double> last_time) {
  std::vector<std::string> names;
  for (const CellVariable& variable : cell_variables()) names.emplace_back(variable.name);
  if (last_time) return {folder / fields_file, mesh, title, names, *last_time};
  return {folder / fields_file, mesh, title, names};
}

void ResultWriter::observe(const State& /*before*/, const State& after, Record& /*record*/) {
  const Phase phase(systems_.timers, "output");
  on_root(systems_.ranks, [&] {
    std::vector<CsvRow> rows;
    for (const WindingReading& pancake : after.readings.pancakes) {
      const int p = static_cast<int>(rows.size());
      rows.push_back(pancake_row(after.time, deck_.cooling.temperature, p + 1, pancake, after.readings.voltages[p]));
    }
    pancakes_->append(rows);
    series_->append({series_row(deck_, after).cells()});
  });
}

void ResultWriter::write_profiles(const State& state, Record& record) {
  if (state.time <= record.last_output_time) return;
  record.last_output_time = state.time;
  const Phase phase(systems_.timers, "output");
  solver_.revisit(state);
  const std::vector<TurnReading> turns = systems_.instruments.read_turns(state);
  on_root(systems_.ranks, [&] {
    std::vector<CsvRow> currents, stresses;
    for (const TurnReading& turn : turns) {
      currents.push_back(turn_row(state.time, deck_.cooling.temperature, turn));
      stresses.push_back(stress_row(state.time, turn));
    }
    turns_->append(currents);
    stresses_->append(stresses);
  });
  if (deck_.output.fields) write_fields(state);
}

// The kernel's fields go to the root, and from there to the file. The root sees one slice of the mesh at a time.
void ResultWriter::write_fields(const State& state) {
  struct Placed {
    int place;  ///< In its slice
    CellFields fields;
  };
  const Communicator& ranks = systems_.ranks;
  const Conductors& conductors = systems_.magnetic.conductors;
  conductors.update_material(state.h, state.rise, state.background);
  const auto fields = host_mirror(cell_fields(conductors, state));
  const auto records = host_mirror(systems_.cells.records);
  const int total = static_cast<int>(ranks.sum(systems_.cells.count)), size = FieldFile::slice_cells;
  const Groups<int> slices = group_by<int>((total + size - 1) / size, [&](const auto& add) {
    for (int c = 0; c < systems_.cells.count; ++c) add(records(c).id / size, c);
  });

  on_root(ranks, [&] { fields_->begin_step(state.time); });
  for (int slice = 0; slice < slices.size(); ++slice) {
    std::vector<Placed> mine;
    for (const int c : slices[slice]) mine.push_back({records(c).id % size, fields(c)});
    const std::vector<Placed> all = ranks.gather(mine);
    on_root(ranks, [&] {
      std::vector<double> values(all.size());
      int index = 0;
      for (const CellVariable& variable : cell_variables()) {
        for (const Placed& cell : all) values[cell.place] = variable.of(cell.fields);
        fields_->write(index++, values);
      }
    });
  }
  on_root(ranks, [&] { fields_->end_step(); });
}

}  // namespace volute
