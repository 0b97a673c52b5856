#include <fmt/format.h>

#include "io/exodus/exodus.hpp"
#include "io/files/errors.hpp"
#include "io/text/printable.hpp"
#include "src/commands/commands.hpp"
#include "src/commands/console.hpp"
#include "src/model/model.hpp"
#include "src/model/run_size.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {

deck::Deck load_deck(const Communicator& ranks, const DeckOptions& options) {
  deck::Deck deck;
  on_each(ranks, [&] { deck = deck::read_deck(options.file, options.overrides); });
  if (ranks.is_root()) print_lines(deck.warnings, "warning: ");
  return deck;
}

ExitStatus mesh_command(const Communicator& ranks, const DeckOptions& deck_options,
                        const std::filesystem::path& output) {
  const deck::Deck deck = load_deck(ranks, deck_options);
  const Resources resources = available_resources(ranks);
  on_root(ranks, [&] {
    const auto spare = [&](const std::filesystem::path& input, const char* what) {
      std::error_code unknown;
      if (std::filesystem::equivalent(output, input, unknown))
        throw InputError(fmt::format("{}: this is {}. Give -o another name, such as mesh.e.", output.string(), what));
    };
    spare(deck_options.file, "the deck");
    if (deck.mesh.file) spare(*deck.mesh.file, "mesh.file");
    if (std::filesystem::is_directory(output) || !std::filesystem::is_directory(absolute(output).parent_path())) {
      throw InputError(fmt::format("{}: -o needs the name of a file, in a folder that exists.", output.string()));
    }
    check_mesh_fits(deck, resources);
    const std::unique_ptr<Model> model = whole_model(deck);
    print_lines(model->remarks());
    model->mesh.scale(1 / deck.mesh.unit);
    write_exodus(output, model->mesh, deck.title);
    fmt::print("Wrote {} nodes and {} cells to {}\n", model->mesh.points.size(), model->mesh.cell_count(),
               text::printable(output.string()));
  });
  return success;
}

}  // namespace volute
