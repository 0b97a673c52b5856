#include "src/simulation/stored_state.hpp"

#include <fmt/format.h>

#include "src/solver/archive.hpp"

namespace volute {
namespace {

constexpr const char* field_prefix = "field.";

void keep(Archive& archive, std::size_t index, State& state) {
  archive.keep(fmt::format("state.{}", index), state.time, state.drive.current, state.drive.background,
               state.losses.winding, state.losses.contact, state.losses.terminal, state.voltage, state.supply_voltage,
               state.at_limit, state.magnetic_energy, state.moment);
}

std::string field_name(std::size_t index, const char* field) {
  return fmt::format("{}{}.{}", field_prefix, index, field);
}

std::vector<double> gathered(const Vector& values, const std::vector<int>& numbers, int owned) {
  std::vector<double> mine = to_host(values);
  mine.resize(owned);
  const std::vector<int> places = world::gather(std::vector(numbers.begin(), numbers.begin() + owned));
  const std::vector<double> all = world::gather(mine);
  std::vector<double> whole(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) whole[places[k]] = all[k];
  return whole;
}

Vector scattered(const std::vector<double>& whole, const std::vector<int>& numbers) {
  std::vector<int> counts(world::size());
  counts[0] = static_cast<int>(numbers.size());
  const world::Exchange exchange(counts);
  const std::vector<int> asked = exchange.forward(numbers);
  std::vector<double> answers, mine(numbers.size());
  on_root([&] {
    for (const int number : asked) answers.push_back(whole.at(number));
  });
  exchange.backward(answers.data(), mine.data());
  return to_device("state::stored", mine);
}

}  // namespace

void store_history(const History& history, const Systems& systems, Checkpoint& checkpoint) {
  Archive archive(checkpoint.arrays, false);
  std::size_t count = history.size();
  archive.keep("states", count);
  for (std::size_t k = 0; k < count; ++k) {
    State state = history[k];
    keep(archive, k, state);
    checkpoint.arrays[field_name(k, "magnetic")] =
        gathered(state.x, systems.magnetic_numbers, systems.magnetic.halo.indices().owned);
    checkpoint.arrays[field_name(k, "thermal")] =
        gathered(state.rise, systems.thermal_numbers, systems.thermal ? systems.thermal->halo.indices().owned : 0);
  }
}

History load_history(Checkpoint& checkpoint, const Systems& systems, const StepSolver& solver) {
  Archive archive(checkpoint.arrays, true);
  std::size_t count = 0;
  archive.keep("states", count);
  History history;
  for (std::size_t k = count; k-- > 0;) {
    State& state = history.emplace_front();
    keep(archive, k, state);
    state.x = scattered(checkpoint.arrays[field_name(k, "magnetic")], systems.magnetic_numbers);
    state.rise = scattered(checkpoint.arrays[field_name(k, "thermal")], systems.thermal_numbers);
    systems.magnetic.conductors.start_defects(systems.defects, state.time, state.time);
    solver.complete(state);
  }
  return history;
}

void share_checkpoint(Checkpoint& checkpoint) {
  Checkpoint small;
  for (const auto& [name, values] : checkpoint.arrays) {
    if (name.rfind(field_prefix, 0) != 0) small.arrays[name] = values;
  }
  small.texts = checkpoint.texts;
  std::string bytes = encode(small);
  world::broadcast(bytes);
  if (!world::is_root()) checkpoint = decode_checkpoint(bytes, "").value_or(Checkpoint{});
}

double time_of(Checkpoint& checkpoint) {
  Archive archive(checkpoint.arrays, true);
  State state;
  keep(archive, 0, state);
  return state.time;
}

}  // namespace volute
