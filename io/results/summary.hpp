#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace volute {

/// When the hottest point first reached a temperature.
struct Crossing {
  double temperature{};  ///< [K]
  double time{};         ///< [s]
  double current{};      ///< [A]
};

struct Event {
  double time{};  ///< [s]
  std::string kind, description;
  double current{};  ///< [A]
  int pancake{};     ///< 0 unless it is one pancake's
};

/// The largest or the least value of something in the windings over a run, with its time and place.
struct Extreme {
  double value{}, time{};
  int pancake{};  ///< 0 if there is no winding
  double turn{};
};

/// An element of a netlist.
struct ElementAccount {
  std::string name, kind;
  std::vector<std::string> between;
  double energy{};  ///< That it has taken from the circuit [J]
};

/// One rank's part of a run.
struct RankShare {
  int cells{}, conductor_cells{}, unknowns{}, ghosts{};
  double memory{}, peak_memory{};  ///< At the end, and the most at any time [MB]
  double busy{};                   ///< [s]. This and the rest are NaN, or empty, if they could not be measured
  double messages_per_step{}, bytes_per_step{}, reductions_per_step{};
  std::map<std::string, double> busy_by_phase;
};

/// summary.json, whose keys are these names followed by their units.
struct Summary {
  std::string title;
  std::string status;  ///< finished, stopped or failed
  std::string reason;
  std::string version;
  std::string execution_space;
  std::string linear_solver;
  int ranks{}, threads{};
  std::vector<int> effective_turns;  ///< By pancake
  std::int64_t unknowns{}, magnetic_unknowns{}, thermal_unknowns{};
  std::int64_t steps{}, rejected_steps{};
  std::int64_t linear_solves{}, linear_iterations{}, factorisations{};
  double wall{};                                                                    ///< [s]
  double peak_memory{};                                                             ///< Of all ranks [MB]
  double end_time{};                                                                ///< [s]
  double supplied_energy{}, winding_energy{}, contact_energy{}, terminal_energy{};  ///< [J]
  double background_energy{};  ///< The work of a background field that changes [J]
  double source_energy{}, resistor_energy{}, breaker_energy{}, heater_energy{};  ///< [J]
  double diode_energy{}, coil_energy{};                                          ///< Their heat [J]
  double plate_energy{}, overband_energy{};                                      ///< Parts of the terminal energy [J]
  std::vector<ElementAccount> circuit;
  Extreme hot_spot, peak_hoop_stress, peak_force;  ///< [K], [Pa], [N]
  Extreme peak_turn_stress, least_margin;          ///< [Pa], and a part of Ic
  Extreme peak_strain;
  std::map<std::string, double> mechanics;          ///< By their keys in the file
  double screening_field{};                         ///< The value of largest size [T]
  double initial_temperature{}, max_temperature{};  ///< [K]
  double energy_balance_error{};
  std::map<std::string, double> mesh_error;  ///< Relative, by quantity
  std::map<std::string, std::map<std::string, double>> mesh_error_by_direction;
  std::vector<double> corners;  ///< Times at which a source's slope changes or a defect starts [s]
  std::vector<Crossing> crossings;
  std::vector<Event> events;
  std::vector<std::string> story;  ///< What happened, in sentences
  std::vector<RankShare> by_rank;
  std::vector<std::string> warnings;
  std::map<std::string, double> timers;  ///< [s]
};

bool has_event(const Summary& summary, const std::string& kind);

/// Replaces the file in one step, or throws std::runtime_error. A failed run must still be able to say why, so invalid
/// UTF-8 is replaced, and a number that is not finite is written as null.
void write_summary(const std::filesystem::path& path, const Summary& summary);

/// What that writes.
std::string summary_text(const Summary& summary);

/// As the next. `name` starts a message.
Summary parse_summary(const std::string& text, const std::string& name);

/// Only `status` is required: what is absent or null is left zero or empty. Faults are InputErrors.
Summary read_summary(const std::filesystem::path& path);

/// Of a failed run that can go on from its checkpoint.
inline constexpr const char* reason_if_interrupted = "it was interrupted";
inline constexpr const char* reason_if_unended = "the run has not ended, or was ended from outside";

/// At a dotted path, such as "least_margin.value" or "events.0.time_s", in the text of a summary.
std::optional<double> number_in_summary(const std::string& text, const std::string& path);

/// Throws InputError, starting with `label`, if no run could have a number there.
void check_summary_path(const std::string& path, const std::string& label);

}  // namespace volute
