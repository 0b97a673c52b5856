#include "src/commands/new_deck.hpp"

#include <cstdio>

#include <fmt/format.h>

#include "io/deck/schema.hpp"
#include "io/deck/starting_deck.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/fiqus/fiqus.hpp"
#include "io/text/printable.hpp"
#include "physics/materials/material.hpp"
#include "src/commands/console.hpp"
#include "src/model/laws.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;

/// A link counts, even if it leads nowhere.
bool is_taken(const fs::path& file) {
  std::error_code unknown;
  return exists(symlink_status(file, unknown));
}

void check_place(const fs::path& file) {
  std::error_code unknown;
  if (!file.has_filename() || is_directory(file, unknown) || !is_directory(absolute(file).parent_path(), unknown))
    throw InputError(fmt::format("{}: a deck needs the name of a file, in a folder that exists.", file.string()));
}

fiqus::Properties properties_of(const deck::MaterialChoice& choice, double T) {
  const Material material = builtin_material(choice.name, choice.rrr);
  return {material.resistivity(T, 0), material.conductivity(T, 0), material.heat_capacity(T)};
}

double critical_current_of(const deck::Deck& deck, double T, double B) {
  const MagnetLaws laws = laws_of(deck);
  const PartLaws& first_pancake = laws.parts[1];
  return first_pancake.critical * deck.tape.width * laws.shapes[first_pancake.shape].from_host(T, B);
}

}  // namespace

ExitStatus init_command(const Communicator& ranks, const fs::path& file) {
  on_root(ranks, [&] {
    const std::string schema_name = "volute.schema.json", schema = deck::json_schema();
    const fs::path schema_file = file.parent_path() / schema_name;
    check_place(file);
    if (is_taken(file) || file.filename() == schema_name)
      throw InputError(fmt::format("{}: this name is taken. Give init another.", file.string()));
    write_text(file, deck::starting_deck(schema_name));
    std::error_code unknown;
    if (!is_taken(schema_file)) {
      write_text(schema_file, schema);
    } else if (!is_regular_file(schema_file, unknown) || read_text(schema_file) != schema) {
      fmt::print(stderr,
                 "warning: {0} is not this release's schema, and stays as it is. To renew it: volute schema > {0}\n",
                 text::printable(schema_file.string()));
    }
    fmt::print("Wrote {0}. Your editor finds its keys in {1}.\nNext: volute check {0}, and volute run {0}\n",
               text::printable(file.string()), text::printable(schema_file.string()));
  });
  return success;
}

ExitStatus import_fiqus_command(const Communicator& ranks, const fs::path& file, const std::optional<fs::path>& output,
                                bool force) {
  on_root(ranks, [&] {
    const fiqus::Translation translation = fiqus::translate(file, {properties_of, critical_current_of});
    if (output) {
      check_place(*output);
      std::error_code unknown;
      for (const fs::path& source : translation.sources) {
        if (equivalent(*output, source, unknown))
          throw InputError(fmt::format("{}: this is an input. Give -o another name.", output->string()));
      }
      if (is_taken(*output) && !force)
        throw InputError(fmt::format("{}: this file exists. Give -o another name, or add --force.", output->string()));
    }
    print_lines(translation.notes);
    print_lines(translation.warnings, "warning: ");
    if (output) write_text(*output, translation.yaml);
    fmt::print("{}", output ? fmt::format("Wrote {}\n", text::printable(output->string())) : translation.yaml);
    if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to the standard output");
  });
  return success;
}

}  // namespace volute
