#include "src/output/recorder.hpp"

#include "physics/observables.hpp"
#include "physics/turn_profile.hpp"
#include "src/phase.hpp"
#include "src/together.hpp"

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

}  // namespace

Recorder::Recorder(const deck::Deck& deck, const std::filesystem::path& folder, const Mesh* mesh,
                   std::vector<int> turns)
    : deck_(deck), turn_counts_(std::move(turns)) {
  const Phase phase("output");
  on_root([&] {
    series_.emplace(folder / "series.csv");
    turns_.emplace(folder / "turns.csv");
    std::vector<std::string> names;
    for (const Variable& variable : variables) names.emplace_back(variable.name);
    if (deck.output.fields) fields_.emplace(folder / "fields.e", *mesh, deck.title, names);
  });
}

SeriesRow Recorder::record(const MagneticSystem& magnetic, const State& state) {
  const Phase phase("output");
  const double field =
      state.drive.background + world::sum(central_field(magnetic.conductors, state.x, state.drive.current));
  const SeriesRow row{state.time,
                      state.drive.current,
                      state.voltage,
                      field,
                      deck_.cooling.temperature + state.peak_rise,
                      state.losses.winding,
                      state.losses.contact,
                      state.losses.terminal,
                      state.magnetic_energy};
  on_root([&] { series_->append(row); });
  return row;
}

void Recorder::snapshot(const MagneticSystem& magnetic, const State& state) {
  if (state.time <= last_snapshot_) return;
  last_snapshot_ = state.time;
  const Phase phase("output");
  write_turns(magnetic.conductors, state);
  if (deck_.output.fields) write_fields(magnetic.conductors, state);
}

void Recorder::write_turns(const Conductors& conductors, const State& state) {
  TurnProfile profile =
      turn_profile(conductors, state.x, state.drive.current, state.rise, state.curvature, turn_counts_);
  const int count = static_cast<int>(profile.peak_rise.size());
  world::sum(profile.radial_current.data(), count);
  world::sum(profile.contact_loss.data(), count);
  world::max(profile.peak_rise.data(), count);
  on_root([&] {
    std::vector<TurnRow> rows;
    for (int pancake = 1, k = 0; k < count; ++pancake) {
      for (int turn = 0; turn < turn_counts_[pancake - 1]; ++turn, ++k) {
        if (profile.peak_rise[k] == -HUGE_VAL) continue;  // No cell of the mesh lies in this turn
        rows.push_back({pancake, turn, profile.radial_current[k], profile.contact_loss[k],
                        deck_.cooling.temperature + profile.peak_rise[k]});
      }
    }
    turns_->append(state.time, rows);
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
