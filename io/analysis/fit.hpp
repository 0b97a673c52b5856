#pragma once

#include <filesystem>

#include "io/analysis/least_squares.hpp"
#include "io/analysis/sheet.hpp"
#include "io/deck/measured_log.hpp"

// A measured log against runs, and what a fit has made of it.
namespace volute::analysis {

class FitTarget {
 public:
  /// Keeps the rows from t = 0 to `end`, and the channels that vary. Throws InputError if too little is left.
  FitTarget(std::vector<deck::Channel> given, double end, int keys, std::vector<std::string>& warnings);

  /// Model less measurement, over the noise, channel by channel. Throws InputError if the run is too short or damaged.
  [[nodiscard]] Numbers residuals(const std::filesystem::path& run) const;

  /// The norm of the measurements less their means, over the noise.
  [[nodiscard]] double signal() const;

  std::vector<deck::Channel> channels;
  Numbers noises;  ///< By channel: its scatter, and at least what a run can resolve
};

struct FittedKey {
  std::string key, unit;
  double start{}, value{};
  double noise_error{}, mesh_error{};  ///< Standard ones, as parts of the value. The first is infinite if it is open
};

struct Fit {
  std::string title;
  FitTarget target;
  std::vector<FittedKey> keys;
  Minimum minimum;
  std::vector<std::string> warnings;
  int runs{};

  /// Adds the warnings that follow from the rest.
  void judge();
};

std::string as_json(const Fit& fit);
Sheet sheet_of(const Fit& fit);

}  // namespace volute::analysis
