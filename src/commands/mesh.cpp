#include <fmt/format.h>

#include "io/exodus/exodus.hpp"
#include "io/files/errors.hpp"
#include "io/text/printable.hpp"
#include "src/commands/commands.hpp"
#include "src/model/run_size.hpp"
#include "src/model/whole_model.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {

deck::Deck load_deck(const DeckOptions& options) {
  deck::Deck deck;
  together([&] { deck = deck::read_deck(options.file, options.overrides); });
  on_root([&] {
    for (const std::string& warning : deck.warnings) text::print_line(stderr, "warning: " + warning);
  });
  return deck;
}

ExitStatus mesh_command(const DeckOptions& deck_options, const std::filesystem::path& output) {
  const deck::Deck deck = load_deck(deck_options);
  const Resources resources = available_resources();
  on_root([&] {
    std::error_code unknown;
    if (std::filesystem::equivalent(output, deck_options.file, unknown)) {
      throw InputError(fmt::format("{}: this is the deck. Give -o another name, such as mesh.e.", output.string()));
    }
    if (std::filesystem::is_directory(output) || !std::filesystem::is_directory(absolute(output).parent_path())) {
      throw InputError(fmt::format("{}: -o needs the name of a file, in a folder that exists.", output.string()));
    }
    if (deck.mesh.file && std::filesystem::equivalent(output, *deck.mesh.file, unknown)) {
      throw InputError(fmt::format("{}: this is mesh.file. Give -o another name.", output.string()));
    }
    check_mesh_fits(deck, resources);
    WholeModel model(deck);
    model.mesh.scale(1 / deck.mesh.unit);
    write_exodus(output, model.mesh, deck.title);
    fmt::print("Wrote {} nodes and {} cells to {}\n", model.mesh.points.size(), model.mesh.cell_count(),
               text::printable(output.string()));
  });
  return success;
}

}  // namespace volute
