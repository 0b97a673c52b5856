#pragma once

#include <functional>

#include "io/deck/deck.hpp"
#include "src/solver/watcher.hpp"

// Watchers that only tell, and change nothing in the run.
namespace volute {

/// A quench begins when some tape without a defect can carry less than half of the largest current so far, and ends
/// when all can carry three quarters of it again.
class QuenchWatcher : public Watcher {
 public:
  [[nodiscard]] bool sees_change(const State& state) const override;
  bool accept(const State& state, std::vector<Event>& events) override;
  void keep(Archive& archive) override { archive.keep("quench", quenched_, peak_current_); }

 private:
  bool quenched_ = false;
  double peak_current_ = 0;
};

/// Says when each measured table is first left, by each of its four bounds.
class TableWatcher : public Watcher {
 public:
  TableWatcher(const deck::Deck& deck, const MagnetLaws& laws);

  [[nodiscard]] bool sees_change(const State& state) const override;
  bool accept(const State& state, std::vector<Event>& events) override;
  void keep(Archive& archive) override { archive.keep("tables_left", left_); }

  /// Of what a table cannot give, whatever the run does.
  std::vector<std::string> warnings;

 private:
  struct Bound {
    std::vector<int> pancakes;  ///< From 0
    std::function<bool(const WindingReading&)> is_passed;
    std::string words;
  };

  [[nodiscard]] bool is_newly_passed(std::size_t bound, const State& state) const;

  std::vector<Bound> bounds_;
  std::vector<double> left_;  ///< By bound: 1 once it has been passed
};

/// Heaters and defects, which act at set times.
class Timetable : public Watcher {
 public:
  explicit Timetable(const deck::Deck& deck);

  [[nodiscard]] bool sees_change(const State& /*state*/) const override { return false; }
  bool accept(const State& state, std::vector<Event>& events) override;
  void keep(Archive& archive) override { archive.keep("timetable", now_, current_); }

 private:
  std::vector<Event> planned_;
  double now_ = 0, current_ = 0;
};

}  // namespace volute
