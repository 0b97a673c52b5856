#pragma once

#include <functional>
#include <vector>

namespace volute::analysis {

/// A quantity between its rows: cubic, limited so as not to overshoot at kinks, and never drawing on rows beyond a
/// corner.
class TimeCurve {
 public:
  /// One row or more, at strictly increasing times. If the quantity `jumps`, a row on a corner holds the value from
  /// before it, as does the first row.
  TimeCurve(std::vector<double> times, std::vector<double> values, std::vector<double> corners, bool jumps);

  struct Reading {
    double value{};
    double error_bound{};  ///< A generous bound on the interpolation's error; infinite where the rows give none
    double step{};         ///< Between the rows on either side; 0 on a row
  };

  [[nodiscard]] Reading read(double time) const;
  double operator()(double time) const { return read(time).value; }

  /// Of f(value), from the first row up to `end`.
  [[nodiscard]] double integral(double end, const std::function<double(double)>& f) const;

  /// The largest f(value) up to `end`, which may lie between rows.
  [[nodiscard]] double maximum(double end, const std::function<double(double)>& f) const;

  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] const std::vector<double>& corners() const { return corners_; }
  [[nodiscard]] bool jumps() const { return jumps_; }

 private:
  /// Over the rows from `row` to `row + order`.
  [[nodiscard]] double divided_difference(int row, int order) const;
  [[nodiscard]] double polynomial(int row, int order, double time) const;
  /// After `row`, from the smooth stretch of rows `first` to `last`.
  [[nodiscard]] Reading interpolate(int first, int row, int last, double time) const;

  std::vector<double> times_, values_, corners_;
  bool jumps_;
};

}  // namespace volute::analysis
