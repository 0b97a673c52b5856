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

int dispatch(const Communicator& ranks, const Workers* workers, std::vector<std::string> words) {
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
  StudyOptions many;
  Venue venue{ranks, workers};
  const auto add_jobs = [&](CLI::App* command) {
    return command->add_option("-j,--jobs", venue.jobs, "How many runs go side by side (one on each processor)")
        ->check(CLI::Range(1, 4096).description(""))
        ->type_name("N");
  };
  CLI::App* study = add_deck_command(app, "study", "Run a deck with several values of one key or more", deck);
  study->add_option("--vary", many.vary, "A key and its values, the finest last. Several make a grid")
      ->type_name("KEY=A,B,C")
      ->allow_extra_args(false);
  std::string ends, within = "2%";
  CLI::Option* bracket =
      study
          ->add_option(
              "--bisect", ends,
              "Find the value between A and B from which a run reaches time.stop_at_temperature, or ends quenched")
          ->type_name("KEY=A,B");
  CLI::Option* converge = study->add_flag("--converge", "Refine the mesh in all directions together, and extrapolate")
                              ->excludes(bracket)
                              ->excludes("--vary");
  study->add_option("--within", within, "How closely (2%)")->needs(bracket)->type_name("PART");
  study->add_option("--show", many.show, "Tabulate and plot a number of summary.json, such as least_margin.value")
      ->type_name("KEY")
      ->excludes(bracket);
  add_jobs(study)->excludes(bracket);
  study->add_option("-o,--output", output, "The study's folder (results/<deck's name>_study)")->type_name("DIR");
  study->add_flag("--force", run_options.force, "Replace finished runs of another deck, rather than keep them");
  study->add_flag("--json", json, "Print JSON");
  std::vector<std::string> measured;
  CLI::App* fit = add_deck_command(app, "fit", "Fit keys of a deck to a measured log", deck);
  fit->add_option("--measured", measured, "A log whose columns are named as in series.csv")
      ->required()
      ->type_name("[COLUMN=]FILE")
      ->allow_extra_args(false);
  fit->add_option("--vary", many.vary, "The keys, which start from the deck's values")->required()->type_name("KEY");
  add_jobs(fit);
  fit->add_option("-o,--output", output, "The fit's folder (results/<deck's name>_fit)")->type_name("DIR");
  fit->add_flag("--force", run_options.force, "Replace a fit that the folder holds");
  fit->add_flag("--json", json, "Print JSON");
  CLI::App* tape = add_deck_command(app, "tape", "Show the tape's Ic, its measurements and the load line", deck);
  tape->add_option("-o,--output", output, "A page or a table (tables on the standard output)")
      ->type_name("FILE.html|FILE.csv");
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
  if (*tape) return tape_command(ranks, deck, given_output);
  many.deck = deck, many.folder = output, many.force = run_options.force, many.json = json;
  if (*fit) return fit_command(venue, many, measured);
  if (*study && *bracket) return bisect_command(ranks, many, ends, within);
  if (*study && *converge) return converge_command(venue, many);
  if (*study && many.vary.empty())
    throw InputError("study needs --vary KEY=A,B,C, or --bisect KEY=A,B, or --converge.");
  if (*study) return study_command(venue, many);
  if (*init) return init_command(ranks, file);
  if (*fiqus) return import_fiqus_command(ranks, file, given_output, run_options.force);
  if (ranks.is_root()) std::cout << (*schema ? deck::json_schema() : deck::reference_page());
  return success;
}

int carry_out(const std::vector<std::string>& arguments) {
  std::vector<std::string> words, kokkos_flags;
  for (const std::string& each : arguments) (each.rfind("--kokkos-", 0) == 0 ? kokkos_flags : words).push_back(each);
  std::optional<Workers> workers;
  std::shared_ptr<const Runtime> runtime;
  std::optional<Communicator> ranks;
  const auto report = [&](const std::exception& error, ExitStatus status) {
    if (!ranks || ranks->is_root()) std::cerr << "error: " << text::printable_lines(error.what()) << '\n';
    return status;
  };
  try {
    if (!words.empty() && (words[0] == "study" || words[0] == "fit") && Runtime::may_fork()) workers.emplace(carry_out);
    TerminationHold::reach_all_threads();
    runtime = Runtime::start(kokkos_flags);
    if (ranks.emplace(MPI_COMM_WORLD).is_root()) print_lines(kokkos_flags, "warning: Kokkos did not take ");
    return dispatch(*ranks, workers ? &*workers : nullptr, words);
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

}  // namespace

int run_command_line(int argc, char** argv) { return carry_out({argv + std::min(argc, 1), argv + argc}); }

}  // namespace volute
