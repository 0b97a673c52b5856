#pragma once

#include "io/results/summary.hpp"
#include "src/adaptation/indicators.hpp"
#include "src/adaptation/outlook.hpp"

namespace volute {

/// How a quench has gone so far, which says how much it amplifies an error.
struct QuenchCourse {
  bool has_begun{};
  double paced_until{};  ///< When it began, or a heater or an overcurrent last set its pace [s]
  double growth_time{};  ///< From then to its peak loss [s]
  double peak_loss{}, supplied_loss{}, last_loss{};  ///< The second is the last with the supply on [W]
  double level_loss{}, level_since{};                ///< The loss that it has stayed near, and since when [W, s]
  double stall{};  ///< How long it had, when the supply was last on; 0 if that is the lesser part of the quench [s]
  double heating_time = 1e9;  ///< The least in which it would gain its rise, or 100 K, at its rate [s]

  void follow(const State& state, bool is_quenched, bool is_paced);
};

/// What the indicators have come to over a run. Checkpoints hold it.
struct ErrorTally {
  ByDirection rise{};                    ///< The largest so far [K]
  ByDirection rise_share{};              ///< The largest as a part of the rise of its time
  ByDirection heat{};                    ///< [J]
  ByDirection heat_of_fronts{};          ///< The heat of a quench, times `rise_share` at its time [J]
  ByDirection heat_at_peak{};            ///< The same as a part of the heat, when the run was hottest
  double judged_heat{}, judged_until{};  ///< The heat of the steps that were judged [J], and their end [s]
  double hysteresis{};  ///< The winding's own heat before any quench, with what the width missed of it [J]
  QuenchCourse quench;
  double peak_rise{};               ///< [K]
  double screening{}, own_field{};  ///< The largest error, and the largest field of the magnet's own currents [T]
  double screening_field{};         ///< The largest in size [T]
  double drive{};  ///< The largest part of its full swing that the windings' current or the background has made
  double stress{}, saturated_stress{};  ///< The largest of each [Pa]

  /// Adds the time since the last call, from each rank's indicators. Collective.
  void add(const std::vector<Indicator>& indicators, const State& state, const Expected& expected,
           const Collectives& ranks);
};

/// How much of an error its indicator shows, as measured against converged runs.
namespace calibration {
constexpr double heat_in_rise = 0.5, rise_in_heat = 0.5, screening = 0.5;
}  // namespace calibration

/// By heater: the part of its rise that it loses, by being spread over sectors that are longer than its heat reaches.
/// No indicator sees that, since nothing smaller than a sector is in the solution.
std::vector<double> dilutions_of(const deck::Deck& deck, const Model& model);

/// Gives a summary its `mesh_error`, and its warning if that is above mesh.tolerance. `flat_sectors` is 0 unless the
/// mesh is a swept polygon, and `free` are the directions that the run could refine.
void report_mesh_error(const ErrorTally& tally, const deck::Deck& deck, int flat_sectors, Freedom free,
                       Summary& summary);

}  // namespace volute
