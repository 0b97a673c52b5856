#include "io/analysis/fit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "features.hpp"
#include "io/deck/key_number.hpp"
#include "io/files/errors.hpp"
#include "io/report/report.hpp"
#include "io/results/folder.hpp"
#include "io/text/printable.hpp"
#include "io/text/strings.hpp"
#include "src/commands/analysis.hpp"
#include "src/commands/report.hpp"
#include "src/model/finer_deck.hpp"
#include "src/observers/series_row.hpp"
#include "src/process/collective_failure.hpp"

namespace volute {
namespace {

namespace fs = std::filesystem;
using analysis::FittedKey;
using analysis::Numbers;
using Words = std::vector<std::string>;

std::vector<FittedKey> keys_of(const deck::Deck& deck, const Words& names) {
  std::vector<FittedKey> keys;
  for (const std::string& name : names) {
    const auto refuse = [&](const char* cause) {
      return InputError(fmt::format("--vary {}: {}.", text::excerpt(name), cause));
    };
    if (name.find('=') != std::string::npos) throw refuse("a fit takes the key alone. Give its start with --set");
    if (std::count(names.begin(), names.end(), name) > 1) throw refuse("is given twice");
    const std::optional<deck::KeyNumber> number = deck::number_at(deck, name);
    if (!number) throw refuse("the deck has no number there. Give a key such as magnet.contact.resistance");
    if (number->is_count) throw refuse("a whole number cannot be fitted. Try its values with volute study");
    if (number->value == 0)
      throw refuse("a fit multiplies its keys, so it cannot start from 0. Give a start with --set");
    keys.push_back({name, number->unit, number->value});
  }
  return keys;
}

/// Throws InputError unless the fit's files would replace nothing, or may.
fs::path folder_of(const StudyOptions& options) {
  fs::path folder = options.folder;
  if (folder.empty()) folder = fs::path("results") / (options.deck.file.stem().string() + "_fit");
  choose_result_folder(options.deck.file, folder, true);
  for (const char* name : {"summary.json", "study.json"}) {
    if (exists(folder / name))
      throw InputError(fmt::format("{}: holds a run or a study. Choose another folder with -o.", folder.string()));
  }
  for (const char* name : {"fit.json", "deck.yaml", "report.html"}) {
    if (!options.force && exists(folder / name))
      throw InputError(fmt::format("{}: already holds {}. Add --force to replace it, or choose another folder with -o.",
                                   folder.string(), name));
  }
  return folder;
}

/// The deck's runs at other values of the keys. Every rank reads their results, and so takes the same path.
class Trials {
 public:
  Trials(const Venue& venue, const StudyOptions& options, const deck::Deck& deck, const fs::path& folder,
         analysis::Fit& fit)
      : ranks_(venue.ranks), options_(options), deck_(deck), fit_(fit), runs_(venue, folder / "runs", true, true) {}

  [[nodiscard]] double value_of(std::size_t key, const Numbers& point) const {
    return std::stod(fmt::format("{:.7g}", fit_.keys[key].start * std::exp(point[key])));
  }

  [[nodiscard]] Words settings_of(const Numbers& point) const {
    Words settings;
    for (std::size_t k = 0; k < point.size(); ++k)
      settings.push_back(fmt::format("{}={}", fit_.keys[k].key, value_of(k, point)));
    return settings;
  }

  std::vector<Numbers> residuals(const std::vector<Numbers>& points) {
    std::vector<Case> cases;
    cases.reserve(points.size() + 1);
    for (const Numbers& point : points) cases.push_back(case_of(point, {}));
    if (other_mesh_) cases.push_back(std::move(*other_mesh_));
    const std::vector<analysis::Attempt> attempts = runs_.run(cases);
    if (runs_.was_interrupted()) throw RunFailure("the fit was interrupted. The same command goes on from its runs.");
    std::vector<Numbers> found(cases.size());
    for (std::size_t k = 0; k < cases.size(); ++k) {
      const bool is_first = fit_.runs++ == 0;
      if (is_first && !cases[k].fault.empty()) throw InputError(cases[k].fault);
      try {
        if (!attempts[k].good()) throw InputError(attempts[k].reason);
        on_each(ranks_, [&] { found[k] = fit_.target.residuals(attempts[k].folder); });
      } catch (const InputError& error) {
        if (is_first) throw RunFailure(fmt::format("the fit cannot start from the deck's values: {}", error.what()));
      }
      if (k < points.size() && !found[k].empty()) results_[points[k]] = {found[k], attempts[k].folder};
    }
    if (std::exchange(other_mesh_, std::nullopt)) on_other_mesh_ = found.back();
    found.resize(points.size());
    return found;
  }

  /// With the next runs. A mesh that follows the solution is made finer; fixed sectors are costly, and made fewer.
  void try_another_mesh(const Numbers& point) {
    if (deck_.mesh.file) return;
    fineness_ = deck_.mesh.azimuthal.is_auto() ? 1.5 : 1 / 1.5;
    other_mesh_ = case_of(point, finer_settings(deck_, fineness_));
    other_mesh_->label += ", on another mesh";
    compared_ = point;
  }

  /// How far each key would move on cells of no size, if errors go as the square of their size.
  void add_mesh_errors() const {
    const auto usual = results_.find(compared_);
    if (usual == results_.end() || on_other_mesh_.empty()) {
      fit_.warnings.emplace_back("the errors leave out that of the mesh, since no other mesh could be run.");
      return;
    }
    for (std::size_t k = 0; k < fit_.keys.size(); ++k) {
      const Numbers& influence = fit_.minimum.influences[k];
      const auto shift = [&](const Numbers& of) {
        return std::inner_product(of.begin(), of.end(), influence.begin(), 0.0);
      };
      fit_.keys[k].mesh_error =
          std::abs((shift(on_other_mesh_) - shift(usual->second.residuals)) / (1 - 1 / (fineness_ * fineness_)));
    }
  }

  [[nodiscard]] const fs::path& folder_of(const Numbers& point) const { return results_.at(point).folder; }

 private:
  struct Result {
    Numbers residuals;
    fs::path folder;
  };

  [[nodiscard]] Case case_of(const Numbers& point, Words settings) const {
    const std::string kind = settings.empty() ? "at" : "mesh";
    for (std::string& setting : settings_of(point)) settings.push_back(std::move(setting));
    settings.insert(settings.end(), {"output.fields=false", "output.checkpoint_every=never"});
    Case each(ranks_, options_.deck, settings);
    each.name = kind;
    for (std::size_t k = 0; k < point.size(); ++k) {
      each.label += fmt::format("{}{} = {:.5g}", k > 0 ? ", " : "", fit_.keys[k].key, value_of(k, point));
      each.name += fmt::format(" {}", value_of(k, point));
    }
    return each;
  }

  const Communicator& ranks_;
  const StudyOptions& options_;
  const deck::Deck& deck_;
  analysis::Fit& fit_;
  StudyRuns runs_;
  std::map<Numbers, Result> results_;

  std::optional<Case> other_mesh_;  ///< Until it is run
  double fineness_ = 1;
  Numbers compared_, on_other_mesh_;  ///< Its point and its residuals
};

analysis::Fit prepare(const deck::Deck& deck, const StudyOptions& options, const Words& measured) {
  std::vector<FittedKey> keys = keys_of(deck, options.vary);
  Words warnings;
  std::vector<deck::Channel> channels;
  for (const std::string& log : measured) {
    for (deck::Channel& channel : deck::read_log(log, series_columns(deck), warnings))
      channels.push_back(std::move(channel));
  }
  analysis::FitTarget target(std::move(channels), deck.time.end, static_cast<int>(keys.size()), warnings);
  return {"Fit of " + (deck.title.empty() ? options.deck.file.filename().string() : deck.title),
          std::move(target),
          std::move(keys),
          {},
          warnings};
}

}  // namespace

ExitStatus fit_command(const Venue& venue, const StudyOptions& options, const Words& measured) {
  if constexpr (!features::cminpack) {
    throw InputError("this Volute was built without cminpack, which a fit needs.");
  } else {
    const Communicator& ranks = venue.ranks;
    const deck::Deck deck = load_deck(ranks, options.deck);
    std::optional<analysis::Fit> fit;
    fs::path folder;
    on_each(ranks, [&] {
      fit = prepare(deck, options, measured);
      folder = folder_of(options);
    });
    Trials trials(venue, options, deck, folder, *fit);
    const auto residuals = [&](const std::vector<Numbers>& points) { return trials.residuals(points); };
    fit->minimum = analysis::find_minimum(
        {static_cast<int>(fit->keys.size()), residuals, venue.at_once(), fit->target.signal(), deck.time.tolerance},
        [&](const Numbers& point) { trials.try_another_mesh(point); });
    const Numbers& best = fit->minimum.point;
    for (std::size_t k = 0; k < best.size(); ++k) {
      fit->keys[k].value = trials.value_of(k, best);
      fit->keys[k].noise_error = fit->minimum.errors[k];
    }
    trials.add_mesh_errors();
    fit->judge();
    const Case fitted(ranks, options.deck, trials.settings_of(best));
    on_root(ranks, [&] {
      for (const std::string& warning : read_summary(trials.folder_of(best) / "summary.json").warnings)
        fit->warnings.push_back("the fitted run: " + warning);
      const std::string json = as_json(*fit);
      const analysis::Sheet sheet = sheet_of(*fit);
      fmt::print("{}", options.json ? text::printable_lines(json) : as_text(sheet));
      write_text(folder / "deck.yaml", fitted.deck.resolved_yaml);
      write_text(folder / "fit.json", json);
      report_or_warn([&] { write_sheet(sheet, folder / "report.html"); });
      if (!options.json) text::print_line(stdout, "Results are in " + folder.string());
    });
    return fit->minimum.converged ? success : run_failed;
  }
}

}  // namespace volute
