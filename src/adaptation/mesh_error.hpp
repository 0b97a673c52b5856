#pragma once

#include "io/results/summary.hpp"
#include "src/adaptation/indicators.hpp"
#include "src/solver/state.hpp"

namespace volute {

/// What the indicators have come to over a run. Checkpoints hold it.
struct ErrorTally {
  ByDirection rise{};                    ///< The largest so far [K]
  ByDirection rise_share{};              ///< The largest as a part of the rise of its time
  ByDirection heat{};                    ///< [J]
  ByDirection heat_of_fronts{};          ///< The heat of a quench, times `rise_share` at its time [J]
  ByDirection heat_at_peak{};            ///< The same as a part of the heat, when the run was hottest
  double judged_heat{}, judged_until{};  ///< The heat of the steps that were judged [J], and their end [s]
  double hysteresis{};  ///< The winding's own heat before any quench, with what the width missed of it [J]
  bool has_quenched{};
  double quenched_at{}, growth_time{};  ///< When it did, or a heater was last on; and the time to its peak loss [s]
  double peak_loss{}, supplied_loss{}, last_loss{};  ///< Of a quench. The second is the last with the supply on [W]
  double level_loss{}, level_since{};                ///< The loss that a quench has stayed near, and since when [W, s]
  double stall{};  ///< How long it had, when the supply was last on; 0 if that is the lesser part of the quench [s]
  double heating_time = 1e9;        ///< The least in which a quench would gain its rise, or 100 K, at its rate [s]
  double peak_rise{};               ///< [K]
  double screening{}, own_field{};  ///< The largest error, and the largest field of the magnet's own currents [T]
  double screening_field{};         ///< The largest in size [T]
  double drive{};  ///< The largest part of its full swing that the windings' current or the background has made
  double stress{}, saturated_stress{};  ///< The largest of each [Pa]

  /// Adds the time since the last call. `rise_scale` is what errors in the rise are parts of [K].
  void add(const std::vector<Indicator>& indicators, const State& state, double rise_scale);

 private:
  void follow_quench(const State& state, bool is_quenched);
};

/// Relative errors.
struct RelativeErrors {
  ByDirection rise{}, heat{};
  double air{}, flat{};  ///< In the heat and the rise alike: of the air's cells and size, and of a polygon
  double screening_field{}, stress{};
  double stall{};  ///< See ErrorTally [s]

  [[nodiscard]] double of(const ByDirection& parts) const;
};

/// How much of an error its indicator shows, as measured against converged runs.
namespace calibration {
constexpr ByDirection rise{1, 1, 1}, heat{1, 1, 1};
constexpr double heat_in_rise = 0.5, rise_in_heat = 0.5, screening = 0.5;
}  // namespace calibration

constexpr double critical_temperature = 92;  ///< Roughly, of any tape [K]
constexpr double least_rise = 1;             ///< Errors in a smaller rise are taken as parts of this [K]

/// The peak rise so far, or more if it is soon to be: the first kelvins of a quench are not all of it [K].
double rise_to_come(const deck::Deck& deck, const History& history, const ErrorTally& tally);

/// By heater: the part of its rise that it loses, by being spread over sectors that are longer than its heat reaches.
/// No indicator sees that, since nothing smaller than a sector is in the solution.
std::vector<double> dilutions_of(const deck::Deck& deck, const WholeModel& model);

/// `flat_sectors` is 0 unless the mesh is a swept polygon.
RelativeErrors mesh_error_of(const ErrorTally& tally, const Summary& summary, const deck::Deck& deck, int flat_sectors);

/// Gives a summary its `mesh_error`, and its warning if that is above mesh.tolerance. `free` are the directions that
/// the run could refine, and `was_limited` says that a refinement was left out.
void report_mesh_error(const RelativeErrors& error, const deck::Deck& deck, std::array<bool, 3> free, bool was_limited,
                       Summary& summary);

}  // namespace volute
