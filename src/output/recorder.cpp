#include "src/output/recorder.hpp"

#include "physics/observables.hpp"
#include "physics/turn_profile.hpp"
#include "src/phase.hpp"
#include "src/together.hpp"

namespace volute {
namespace {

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

Recorder::Recorder(const deck::Deck& deck, const std::filesystem::path& folder, const Mesh* mesh) : deck_(deck) {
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
      deck_.source.background_field + world::sum(central_field(magnetic.conductors, state.x, state.current));
  const SeriesRow row{state.time,
                      state.current,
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
  const int turns = deck_.magnet.turns, count = deck_.magnet.pancakes * turns;
  TurnProfile profile =
      turn_profile(conductors, state.x, state.current, state.rise, state.curvature, deck_.magnet.pancakes, turns);
  world::sum(profile.radial_current.data(), count);
  world::sum(profile.contact_loss.data(), count);
  world::max(profile.peak_rise.data(), count);
  on_root([&] {
    std::vector<TurnRow> rows(count);
    for (int k = 0; k < count; ++k) {
      rows[k] = {k / turns + 1, k % turns, profile.radial_current[k], profile.contact_loss[k],
                 deck_.cooling.temperature + profile.peak_rise[k]};
    }
    turns_->append(state.time, rows);
  });
}

void Recorder::write_fields(const Conductors& conductors, const State& state) {
  conductors.update_material(state.x, state.current, state.rise);
  const auto fields = host_mirror(cell_fields(conductors, state.x, state.current, state.rise));
  const auto records = host_mirror(conductors.cells.records);
  std::vector<int> ids(records.extent(0));
  for (std::size_t c = 0; c < ids.size(); ++c) ids[c] = records(c).id;
  const std::vector<int> order = world::gather(ids);

  on_root([&] { fields_->begin_step(state.time); });
  std::vector<double> mine(ids.size()), by_cell(order.size());
  int index = 0;
  for (const Variable& variable : variables) {
    for (std::size_t c = 0; c < mine.size(); ++c) mine[c] = variable.of(fields(c));
    const std::vector<double> all = world::gather(mine);
    for (std::size_t k = 0; k < all.size(); ++k) by_cell[order[k]] = all[k];
    on_root([&] { fields_->write(index++, by_cell); });
  }
  on_root([&] { fields_->end_step(); });
}

}  // namespace volute
