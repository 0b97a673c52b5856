#pragma once

#include "io/deck/deck.hpp"
#include "src/observers/observer.hpp"

namespace volute {

/// Tells of heaters and defects, which act at set times.
class Timetable : public Observer {
 public:
  explicit Timetable(const deck::Deck& deck);

  void observe(const State& before, const State& after, Record& record) override;

 private:
  std::vector<Event> planned_;
};

}  // namespace volute
