#pragma once

#include <functional>

#include "io/deck/deck.hpp"
#include "src/observers/observer.hpp"

namespace volute {

/// Says when a tape first leaves its measured table, and a material the temperatures that its data cover.
class DataRanges : public Observer {
 public:
  /// Adds a warning for what a table cannot give, whatever the run does.
  DataRanges(const deck::Deck& deck, const MagnetLaws& laws, std::vector<std::string>& warnings);

  /// Only the ends of tables are located in time.
  [[nodiscard]] bool sees_event(const State& trial, const Record& record) const override;
  void observe(const State& before, const State& after, Record& record) override;

 private:
  struct Bound {
    std::function<bool(const Readings&)> is_passed;
    std::string words;

    [[nodiscard]] bool is_newly_passed(const State& state, const Record& record) const;
  };

  void add_tables(const deck::Deck& deck, const MagnetLaws& laws, std::vector<std::string>& warnings);
  void add_materials(const deck::Deck& deck);

  std::vector<Bound> of_tables_, of_materials_;
};

}  // namespace volute
