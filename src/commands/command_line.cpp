#include <iostream>
#include <sstream>

#include <CLI/CLI.hpp>
#include <volute/volute.hpp>

#include "discretization/parallel/communicator.hpp"
#include "discretization/partition/termination_hold.hpp"
#include "io/deck/schema.hpp"
#include "io/files/errors.hpp"
#include "io/text/printable.hpp"
#include "src/commands/analysis.hpp"
#include "src/commands/commands.hpp"
#include "src/commands/console.hpp"
#include "src/commands/examples.hpp"
#include "src/commands/new_deck.hpp"
#include "src/commands/report.hpp"
#include "src/process/collective_failure.hpp"
#include "src/process/runtime.hpp"

namespace volute {
namespace {

CLI::App* add_deck_command(CLI::App& app, const std::string& name, const std::string& purpose, DeckOptions& deck) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->add_option("deck", deck.file, "The input deck")->required()->type_name("DECK");
  command->add_option("--set", deck.overrides, "Replace one key of the deck, such as time.end=60")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  return command;
}

int dispatch(const Communicator& ranks, std::vector<std::string> words) {
  CLI::App app("Volute simulates no-insulation superconducting magnets in 3D, with heat.", "volute");
  app.set_version_flag("--version", version_text());
  app.require_subcommand(1);

  DeckOptions deck;
  ResultFolder run_options;
  std::filesystem::path output;
  CLI::App* run = add_deck_command(app, "run", "Simulate a deck", deck);
  run->add_option("-o,--output", output, "The result folder (results/<deck's name>)")->type_name("DIR");
  CLI::Option* force = run->add_flag("--force", run_options.force, "Replace a run that the folder holds");
  run->add_flag("--resume", run_options.resume, "Go on from the folder's last checkpoint, or start if it holds no step")
      ->excludes(force);
  run->add_option("--from", run_options.from, "Start from the last checkpoint of another run, which stays as it is")
      ->type_name("DIR");
  CLI::App* check = add_deck_command(app, "check", "Validate a deck, and describe its magnet and model", deck);
  bool json = false;
  check->add_flag("--json", json, "Print JSON");
  CLI::App* mesh = add_deck_command(app, "mesh", "Write a deck's mesh as Exodus", deck);
  mesh->add_option("-o,--output", output, "The mesh file")->required()->type_name("FILE.e");

  std::filesystem::path reference, compared;
  CLI::App* compare = app.add_subcommand("compare", "Measure how far a run is from a reference run");
  compare->add_option("reference", reference, "The reference's result folder")->required()->type_name("REFERENCE_DIR");
  compare->add_option("run", compared, "The run's result folder")->required()->type_name("DIR");
  compare->add_flag("--json", json, "Print JSON");
  compare->add_option("-o,--output", output, "The page that overlays the runs (DIR/compare.html)")->type_name("FILE");
  BisectOptions bisect;
  CLI::App* study = add_deck_command(app, "study", "Run several values of a key, and compare each with the last", deck);
  study->add_option("--vary", bisect.vary, "The key and its values, the finest last")->type_name("KEY=A,B,C");
  CLI::Option* bracket =
      study
          ->add_option(
              "--bisect", bisect.bracket,
              "Find the value between A and B from which a run reaches time.stop_at_temperature, or ends quenched")
          ->type_name("KEY=A,B");
  CLI::Option* converge = study->add_flag("--converge", "Refine the mesh in all directions together, and extrapolate")
                              ->excludes(bracket)
                              ->excludes("--vary");
  study->add_option("--within", bisect.within, "How closely (2%)")->needs(bracket)->type_name("PART");
  study->add_option("-o,--output", output, "The study's folder (results/<deck's name>_study)")->type_name("DIR");
  study->add_flag("--force", run_options.force, "Replace finished runs of another deck, rather than keep them");
  study->add_flag("--json", json, "Print JSON");
  CLI::App* report = app.add_subcommand("report", "Write a folder's report.html again, also for a run still going");
  report->add_option("folder", output, "The result folder of a run or a study")->required()->type_name("DIR");
  std::filesystem::path file = "magnet.yaml";
  CLI::App* init = app.add_subcommand("init", "Write a commented deck to start from, and the schema for your editor");
  init->add_option("file", file, "The new deck (magnet.yaml)")->type_name("FILE");
  CLI::App* fiqus = app.add_subcommand("import-fiqus", "Translate a FiQuS Pancake3D input, and list what differs");
  fiqus->add_option("file", file, "The FiQuS input")->required()->type_name("FILE");
  fiqus->add_option("-o,--output", output, "The new deck (the standard output)")->type_name("DECK");
  fiqus->add_flag("--force", run_options.force, "Replace that deck if it exists");
  app.add_subcommand("keys", "Print the reference of deck keys");
  CLI::App* schema = app.add_subcommand("schema", "Print the JSON Schema of decks, for completion in an editor");
  for (CLI::App* command : app.get_subcommands({})) command->footer(examples_of(command->get_name()));
  app.footer(examples_of(app.get_name()));

  try {
    std::reverse(words.begin(), words.end());  // As CLI11 takes them
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    std::ostringstream complaint;
    if (ranks.is_root()) app.exit(error, std::cout, complaint);
    std::cerr << text::printable_lines(complaint.str());
    return error.get_exit_code() == 0 ? success : bad_input;
  }
  run_options.path = output;
  const auto given_output = output.empty() ? std::nullopt : std::optional(output);
  if (*run) return run_command(ranks, deck, run_options);
  if (*check) return check_command(ranks, deck, json);
  if (*mesh) return mesh_command(ranks, deck, output);
  if (*compare) return compare_command(ranks, reference, compared, json, given_output);
  if (*report) return report_command(ranks, output);
  if (*study && *bracket) return bisect_command(ranks, deck, bisect, run_options, json);
  if (*study && *converge) return converge_command(ranks, deck, run_options, json);
  if (*study && study->count("--vary") == 0)
    throw InputError("study needs --vary KEY=A,B,C, or --bisect KEY=A,B, or --converge.");
  if (*study) return study_command(ranks, deck, bisect.vary, run_options, json);
  if (*init) return init_command(ranks, file);
  if (*fiqus) return import_fiqus_command(ranks, file, given_output, run_options.force);
  if (ranks.is_root()) std::cout << (*schema ? deck::json_schema() : deck::reference_page());
  return success;
}

}  // namespace

int run_command_line(int argc, char** argv) {
  TerminationHold::reach_all_threads();
  std::vector<std::string> words, kokkos_flags;
  for (int k = 1; k < argc; ++k)
    (std::string(argv[k]).rfind("--kokkos-", 0) == 0 ? kokkos_flags : words).emplace_back(argv[k]);
  std::shared_ptr<const Runtime> runtime;
  std::optional<Communicator> ranks;
  const auto report = [&](const std::exception& error, ExitStatus status) {
    if (!ranks || ranks->is_root()) std::cerr << "error: " << text::printable_lines(error.what()) << '\n';
    return status;
  };
  try {
    runtime = Runtime::start(kokkos_flags);
    if (ranks.emplace(MPI_COMM_WORLD).is_root()) print_lines(kokkos_flags, "warning: Kokkos did not take ");
    return dispatch(*ranks, words);
  } catch (const InputError& error) {
    return report(error, bad_input);
  } catch (const RunFailure& error) {
    return report(error, run_failed);
  } catch (const std::exception& error) {
    // The ranks may be out of step, so this one ends them all.
    std::cerr << "error on rank " << (ranks ? ranks->rank() : 0) << ": " << text::printable_lines(message_of(error))
              << '\n';
    if (ranks && ranks->size() > 1) MPI_Abort(MPI_COMM_WORLD, run_failed);
    std::_Exit(run_failed);
  }
}

}  // namespace volute
