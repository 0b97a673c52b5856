#pragma once

#include "io/analysis/study.hpp"
#include "io/analysis/study_folder.hpp"
#include "src/commands/commands.hpp"

namespace volute {

/// One deck of a study.
struct Case {
  /// Reads the deck with further settings. Collective.
  Case(const Communicator& ranks, DeckOptions given, const std::vector<std::string>& settings);

  DeckOptions options;
  deck::Deck deck;
  std::string fault;  ///< Why it cannot be run, if so
};

/// Runs a study's cases in its sub-folders, or finds them there. Every call is collective.
class StudyRuns {
 public:
  /// Throws InputError if the folder cannot be written.
  StudyRuns(const Communicator& all, const DeckOptions& deck_options, const ResultFolder& options);

  /// Every rank learns how it went. A fault that shows only now is noted in the case. After an interruption, nothing
  /// more is run.
  analysis::Attempt run(Case& each, const std::string& key, const std::string& value, const std::string& progress);

  const std::filesystem::path folder;

 private:
  const Communicator& ranks_;
  analysis::StudyFolder places_;
  bool interrupted_ = false;
};

}  // namespace volute
