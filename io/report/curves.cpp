#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "io/report/packing.hpp"
#include "io/results/number_table.hpp"

namespace volute::report {
namespace {

/// A curve of any length in bounded memory: its ends, and the lowest and highest point of each run of rows.
class Envelope {
 public:
  void add(double time, double value) {
    const Sample sample{rows_, time, value};
    if (rows_ == 0) first_ = sample;
    last_ = sample;
    if (rows_++ % stride_ == 0) {
      runs_.push_back({sample, sample});
    } else {
      runs_.back().take({sample, sample});
    }
    shrink_to(max_points);
  }

  void shrink_to(std::size_t points) {
    while (runs_.size() > 1 && std::min(rows_, 2 * runs_.size() + 2) > points) {
      for (std::size_t k = 0; k < runs_.size(); ++k) {
        if (k % 2 == 0) {
          runs_[k / 2] = runs_[k];
        } else {
          runs_[k / 2].take(runs_[k]);
        }
      }
      runs_.resize((runs_.size() + 1) / 2);
      stride_ *= 2;
    }
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }

  [[nodiscard]] Json json() const {
    std::map<std::size_t, Sample> kept{{first_.row, first_}, {last_.row, last_}};
    for (const Run& run : runs_) kept.insert({{run.low.row, run.low}, {run.high.row, run.high}});
    std::vector<double> times, values;
    for (const auto& [row, sample] : kept) {
      times.push_back(sample.time);
      values.push_back(sample.value);
    }
    return {{"times", packed(times)}, {"values", packed(values)}};
  }

 private:
  /// Several for each pixel of a chart.
  static constexpr std::size_t max_points = 4000;

  struct Sample {
    std::size_t row{};
    double time{}, value{};
  };

  struct Run {
    Sample low, high;

    void take(const Run& later) {
      if (later.low.value < low.value) low = later.low;
      if (later.high.value > high.value) high = later.high;
    }
  };

  std::vector<Run> runs_;
  Sample first_, last_;
  std::size_t rows_ = 0, stride_ = 1;
};

}  // namespace

Json curves(const std::filesystem::path& file, std::size_t budget, Notes& notes) {
  NumberTable table(file);
  if (table.names().empty()) return {};
  const std::size_t time = table.column("time_s");
  const std::optional<std::size_t> pancake = table.find("pancake");
  std::map<std::pair<std::size_t, double>, Envelope> envelopes;  // By column and pancake
  for (std::vector<double> row; table.next(row);) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (column != time && column != pancake)
        envelopes[{column, pancake ? row[*pancake] : 0}].add(row[time], row[column]);
    }
  }
  if (const auto& damage = table.damage()) notes.push_back(*damage);
  if (envelopes.empty()) return {};

  Json list = Json::array();
  std::size_t rows = 0, stride = 1;
  for (auto& [key, envelope] : envelopes) {
    const std::string& name = table.names()[key.first];
    const std::size_t share = budget / envelopes.size(), wrapping = name.size() + 60;
    envelope.shrink_to((share - std::min(share, wrapping)) * 3 / 4 / (2 * sizeof(double)));
    rows = std::max(rows, envelope.rows());
    stride = std::max(stride, envelope.stride());
    list.push_back(envelope.json());
    list.back().update({{"name", name}, {"pancake", key.second}});
  }
  if (stride > 1) {
    notes.push_back(fmt::format("The curves of {} are thinned: each keeps its lowest and highest of every {} steps.",
                                file.filename().string(), stride));
  }
  return {{"rows", rows}, {"curves", std::move(list)}};
}

}  // namespace volute::report
