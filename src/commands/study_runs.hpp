#pragma once

#include "io/analysis/study.hpp"
#include "io/analysis/study_folder.hpp"
#include "src/commands/commands.hpp"
#include "src/commands/workers.hpp"

namespace volute {

/// One deck of a study or a fit.
struct Case {
  /// Reads the deck with further settings. Collective.
  Case(const Communicator& ranks, DeckOptions given, const std::vector<std::string>& settings);

  DeckOptions options;
  deck::Deck deck;
  std::string fault;  ///< Why it cannot be run, if so

  std::string value;        ///< In the table
  std::string label, name;  ///< For the progress, and for its folder
};

/// Where runs take place: in processes of their own, `jobs` at a time; or without workers, in turn on all ranks.
struct Venue {
  const Communicator& ranks;
  const Workers* workers{};
  int jobs{};  ///< 0 for one on each processor

  [[nodiscard]] int at_once() const;
};

/// Runs cases in the sub-folders of a folder, or finds them there. Every call is collective.
class StudyRuns {
 public:
  /// With `force`, a case may replace another deck's run. Of a quiet one, only the errors are shown.
  StudyRuns(const Venue& venue, const std::filesystem::path& folder, bool force, bool quiet = false);

  /// Every rank learns how each went. A fault that shows only now is noted in its case. After an interruption, nothing
  /// more is run.
  std::vector<analysis::Attempt> run(std::vector<Case>& cases);

  [[nodiscard]] bool was_interrupted() const { return interrupted_; }

 private:
  /// A case on its way.
  struct Job {
    Case& of;
    analysis::Attempt& attempt;
    std::string tag;  ///< Such as "[2/6] "
    bool resumes{};
    double memory{};     ///< Expected [MB]
    std::string errors;  ///< What its process has said of them
  };

  void announce(const Job& job) const;
  void run_here(Job& job);
  void run_side_by_side(std::vector<Job>& jobs);
  void start(Job& job, int number, int threads) const;
  void take_line(Job& job, const std::string& line) const;
  void take_end(Job& job, int status) const;

  Venue venue_;
  analysis::StudyFolder places_;
  bool quiet_, interrupted_ = false;
  int count_ = 0;  ///< Of the cases so far
};

}  // namespace volute
