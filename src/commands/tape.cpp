#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "io/report/report.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"
#include "src/commands/analysis.hpp"
#include "src/model/tape_sheet.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

/// A deck's own tables are CSV files too, and may be a user's only copy.
void keep_other_tables(const std::filesystem::path& file, const std::string& csv) {
  const std::string header = csv.substr(0, csv.find('\n'));
  if (is_regular_file(file) && !is_empty(file) && read_text(file).rfind(header, 0) != 0)
    throw InputError(
        fmt::format("{}: holds another table, which is kept. Choose another name with -o.", file.string()));
}

}  // namespace

ExitStatus tape_command(const Communicator& ranks, const DeckOptions& deck_options,
                        const std::optional<std::filesystem::path>& file) {
  const std::string kind = file ? text::lower(file->extension().string()) : "";
  if (file && kind != ".html" && kind != ".htm" && kind != ".csv")
    throw InputError(fmt::format("-o {}: expected a name that ends in .html or .csv.", file->string()));
  const deck::Deck deck = load_deck(ranks, deck_options);
  on_root(ranks, [&] {
    const TapeSheet tape(deck);
    if (!file) return fmt::print("{}", as_text(tape.sheet));
    if (kind == ".csv") keep_other_tables(*file, tape.csv);
    try {
      kind == ".csv" ? write_text(*file, tape.csv) : write_sheet(tape.sheet, *file);
    } catch (const std::runtime_error& error) {
      throw InputError(error.what());
    }
    for (const std::string& warning : tape.sheet.warnings) text::print_line(stderr, "warning: " + warning);
    text::print_line(stdout, "The tape is in " + file->string());
  });
  return success;
}

}  // namespace volute
