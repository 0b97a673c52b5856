#pragma once

#include <functional>
#include <set>

#include "io/deck/deck.hpp"
#include "src/model/material_ranges.hpp"
#include "src/solver/watcher.hpp"

// Watchers that only tell, and change nothing in the run.
namespace volute {

/// A pancake quenches when, somewhere, field and heat leave the whole width of its tape less than half of the largest
/// current so far. A quench begins with the first, and ends when all tape can carry three quarters of it again.
class QuenchWatcher : public Watcher {
 public:
  /// With the events so far.
  explicit QuenchWatcher(const std::vector<Event>& events);

  [[nodiscard]] bool sees_change(const State& state) const override;
  bool accept(const State& state, std::vector<Event>& events) override;
  void keep(Archive& archive) override { archive.keep("quench", quenched_, peak_current_); }

 private:
  [[nodiscard]] bool begins_or_ends(const State& state) const;
  [[nodiscard]] std::vector<int> newly_quenched(const State& state) const;

  bool quenched_ = false;
  double peak_current_ = 0;
  std::set<int> quenched_pancakes_;  ///< From 1: those that ever have
};

/// Says which materials have left the temperatures that their data cover, after the step in which they did.
class MaterialWatcher : public Watcher {
 public:
  explicit MaterialWatcher(const deck::Deck& deck) : start_(deck.cooling.temperature), materials_(materials_in(deck)) {}

  [[nodiscard]] bool sees_change(const State& /*state*/) const override { return false; }
  bool accept(const State& state, std::vector<Event>& events) override;
  void keep(Archive& /*archive*/) override {}

 private:
  double start_;  ///< [K]
  std::vector<MaterialUse> materials_;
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
