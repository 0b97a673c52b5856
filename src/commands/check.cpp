#include <algorithm>

#include <fmt/format.h>

#include "discretization/parallel/world.hpp"
#include "physics/estimates.hpp"
#include "src/commands/commands.hpp"
#include "src/model/laws.hpp"
#include "src/model/solver_choice.hpp"
#include "src/model/whole_model.hpp"
#include "src/solver/waveform.hpp"
#include "src/together.hpp"

namespace volute {
namespace {

void print_row(const std::string& name, const std::string& value) { fmt::print("  {:<26}{}\n", name, value); }

void describe_magnet(const deck::Deck& deck, const MagnetLaws& laws) {
  const deck::Magnet& magnet = deck.magnet;
  const StackShape shape{magnet.pancakes,       magnet.turns,    magnet.inner_radius,
                         deck.tape.thickness(), deck.tape.width, magnet.gap};
  const double self = inductance(shape), radial = radial_resistance(shape, magnet.contact.resistance);
  const double background = deck.source.background_field;

  // The field is largest at one of the two extremes of the current.
  const Waveform source(deck.source.current);
  double low = std::min(source(deck.time.end), 0.0), high = std::max(source(deck.time.end), 0.0);
  for (const auto& [time, current] : deck.source.current) {
    if (time > deck.time.end) break;
    low = std::min(low, current);
    high = std::max(high, current);
  }
  const double current = high >= -low ? high : low;
  const double peak = std::max(peak_field(shape, low, background), peak_field(shape, high, background));
  const double critical = laws.shapes[0].from_host(deck.cooling.temperature, peak);

  fmt::print("Magnet, with uniform current in free space\n");
  print_row("pancakes x turns", fmt::format("{} x {}", magnet.pancakes, magnet.turns));
  print_row("inductance L", fmt::format("{:.4g} H", self));
  print_row("radial resistance Rc", fmt::format("{:.4g} Ohm", radial));
  print_row("time constant tau", radial > 0 ? fmt::format("{:.4g} s", self / radial) : "none");
  print_row("peak current", fmt::format("{:.4g} A", current));
  print_row("central field", fmt::format("{:.4g} T", background + current * central_field_per_ampere(shape)));
  print_row("peak field", fmt::format("{:.4g} T", peak));
  print_row("Ic at the peak field", fmt::format("{:.4g} A at {:g} K", critical, deck.cooling.temperature));
  print_row("Ic margin", critical > 0 ? fmt::format("{:.1f} %", 100 * (1 - std::abs(current) / critical))
                                      : "none: the tape is normal there");
}

void describe_model(const WholeModel& model, LinearMethod method) {
  const auto [fewest, most] = std::minmax_element(model.effective_turns.begin(), model.effective_turns.end());
  const int ranks = world::size();
  fmt::print("Model\n");
  print_row("effective turns", *fewest == *most ? fmt::format("{}", *most) : fmt::format("{} to {}", *fewest, *most));
  print_row("cells", fmt::format("{}", model.mesh.cell_count()));
  print_row("unknowns", fmt::format("{} ({} magnetic, {} thermal)", model.magnetic.size() + model.thermal.size(),
                                    model.magnetic.size(), model.thermal.size()));
  print_row("linear solver", name_of(method));
  print_row("expected memory", fmt::format("{:.0f} MB on {} rank{}", expected_memory(model.size(), method, ranks),
                                           ranks, ranks > 1 ? "s" : ""));
}

}  // namespace

ExitStatus check_command(const DeckOptions& deck_options) {
  const deck::Deck deck = load_deck(deck_options);
  const Resources resources = available_resources();
  on_root([&] {
    const MagnetLaws laws = laws_of(deck);
    const WholeModel model(deck);
    const LinearMethod method = choose_linear_method(deck, model.size(), model.topology->sectors, resources);
    for (const std::string& note : model.notes) fmt::print(stderr, "note: {}\n", note);
    fmt::print("{}: the deck is valid\n", deck.title.empty() ? deck_options.file.string() : deck.title);
    describe_magnet(deck, laws);
    describe_model(model, method);
  });
  return success;
}

}  // namespace volute
