#include "physics/materials/measured_tape.hpp"

#include <algorithm>
#include <map>

#include "physics/materials/curves.hpp"

namespace volute {
namespace {

using Row = MeasuredTape::Row;
enum Column { temperature, field, angle, critical, exponent };

constexpr double degree = pi / 180;
/// A scan over angles has no wider gap than this. Fields with fewer angles borrow their shape from the scans.
constexpr double widest_scan_gap = 46 * degree;

/// Measured values scatter about what was set, so each group that lies within `near`(its least) becomes its median.
/// The groups widen until there are at most `most`. Gives their values in order.
template <class Near>
std::vector<double> snap(std::vector<Row>& rows, Column column, std::size_t most, const Near& near) {
  std::sort(rows.begin(), rows.end(), [&](const Row& a, const Row& b) { return a[column] < b[column]; });
  for (int widening = 1;; widening *= 2) {
    std::vector<double> levels;
    for (auto first = rows.begin(); first != rows.end();) {
      const double limit = (*first)[column] + widening * near((*first)[column]);
      const auto last = std::find_if(first, rows.end(), [&](const Row& row) { return row[column] > limit; });
      levels.push_back(first[(last - first) / 2][column]);
      for (; first != last; ++first) (*first)[column] = levels.back();
    }
    if (levels.size() <= most) return levels;
  }
}

/// Into a half turn. Angles that span only a quarter are mirrored about the tape's plane.
void fold_angles(std::vector<Row>& rows) {
  const auto [least, most] =
      std::minmax_element(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a[angle] < b[angle]; });
  const double quarter = std::floor(((*least)[angle] + (*most)[angle]) / pi) * pi / 2;
  const bool mirrored = (*least)[angle] > quarter - 5 * degree && (*most)[angle] < quarter + 95 * degree;
  for (std::size_t k = 0, count = rows.size(); mirrored && k < count; ++k) {
    rows.push_back(rows[k]);
    rows.back()[angle] *= -1;
  }
  for (Row& row : rows) row[angle] = std::max(0.0, row[angle] - pi * std::floor(row[angle] / pi + 1e-9));
}

/// Of values by rising angle, over a half turn.
double widest_gap(const Rows& values) {
  double widest = values.front()[0] + pi - values.back()[0];
  for (std::size_t k = 1; k < values.size(); ++k) widest = std::max(widest, values[k][0] - values[k - 1][0]);
  return widest;
}

curves::Curve periodic(Rows values) {
  const auto first = values.front(), last = values.back();
  values.insert(values.begin(), {last[0] - pi, last[1]});
  values.push_back({first[0] + pi, first[1]});
  return curves::linear(std::move(values));
}

/// One quantity at one temperature: by field coordinate, its values by angle.
using Sheet = std::map<double, Rows>;

/// Means, where a point was measured more than once.
std::map<double, Sheet> sheets_of(const std::vector<Row>& rows, Column column) {
  std::map<std::array<double, 3>, std::array<double, 2>> sums;
  for (const Row& row : rows) {
    if (column == exponent && row[exponent] < 1) continue;
    auto& [sum, count] = sums[{row[temperature], row[field], row[angle]}];
    sum += row[column];
    ++count;
  }
  std::map<double, Sheet> sheets;
  for (const auto& [at, sum] : sums)
    sheets[at[0]][MeasuredTape::field_coordinate(at[1])].push_back({at[2], sum[0] / sum[1]});
  return sheets;
}

/// A sheet's values as [field][angle]. With `continued`, a fall over its last two fields goes on above them.
std::vector<std::vector<double>> resample(const Sheet& sheet, const std::vector<double>& fields,
                                          const std::vector<double>& angles, bool continued) {
  // Each scan's departure from its value along the normal. At no field there is none.
  std::vector<std::pair<double, curves::Curve>> scans;
  for (const auto& [b, values] : sheet) {
    if (widest_gap(values) <= widest_scan_gap) scans.emplace_back(b, periodic(values));
  }
  const auto shape = [&](double b, double theta) {
    Rows departures;
    if (scans.empty() || scans.front().first > MeasuredTape::field_coordinate(0))
      departures.push_back({MeasuredTape::field_coordinate(0), 0});
    for (const auto& [at, scan] : scans) departures.push_back({at, scan(theta) - scan(0)});
    return curves::linear(std::move(departures))(b);
  };
  std::vector<Rows> by_angle(angles.size());
  for (const auto& [b, values] : sheet) {
    Rows rest = values;
    for (auto& [theta, value] : rest) value -= shape(b, theta);
    const bool is_scan = widest_gap(values) <= widest_scan_gap;
    const curves::Curve own = periodic(is_scan ? values : rest);
    for (std::size_t k = 0; k < angles.size(); ++k)
      by_angle[k].push_back({b, own(angles[k]) + (is_scan ? 0 : shape(b, angles[k]))});
  }
  std::vector<std::vector<double>> result(fields.size());
  for (const Rows& along : by_angle) {
    const auto last = along.back(), before = along[along.size() - std::min<std::size_t>(2, along.size())];
    const double slope =
        continued && along.size() > 1 ? std::min(0.0, (last[1] - before[1]) / (last[0] - before[0])) : 0;
    const curves::Curve inside = curves::linear(along);
    for (std::size_t j = 0; j < fields.size(); ++j)
      result[j].push_back(inside(fields[j]) + slope * std::max(0.0, fields[j] - last[0]));
  }
  return result;
}

}  // namespace

MeasuredTape::MeasuredTape(std::vector<Row> rows, double critical_temperature)
    : critical_temperature_(critical_temperature) {
  double largest = 0, warmest = 0;
  for (const Row& row : rows) {
    largest = std::max(largest, row[critical]);
    if (row[critical] > 0) warmest = std::max(warmest, row[temperature]);
  }
  rows.erase(std::remove_if(rows.begin(), rows.end(), [&](const Row& row) { return row[temperature] > warmest; }),
             rows.end());
  for (Row& row : rows) {
    row[field] = std::max(row[field], 0.0);
    row[critical] = std::log(std::max(row[critical], 1e-6 * largest));
  }
  fold_angles(rows);
  std::vector<double> temperatures = snap(rows, temperature, 100, [](double) { return 0.4; });
  std::vector<double> fields = snap(rows, field, 100, [](double B) { return 0.002 + 0.02 * B; });
  std::vector<double> angles = snap(rows, angle, 400, [](double) { return 0.2 * degree; });
  Rows measured_angles;
  for (const double theta : angles) measured_angles.push_back({theta, 0});
  extent = {temperatures.front(), temperatures.back(), fields.front(), fields.back(), widest_gap(measured_angles)};

  // Every axis needs an interval, and spans all that a kernel may ask.
  temperatures.push_back(temperatures.back() + 1);
  fields.push_back(std::max(200.0, 2 * fields.back()));
  for (double& B : fields) B = field_coordinate(B);
  if (angles.front() > 0) angles.insert(angles.begin(), 0);
  angles.push_back(pi);
  temperatures_ = static_cast<int>(temperatures.size());
  fields_ = static_cast<int>(fields.size());
  angles_ = static_cast<int>(angles.size());

  std::vector<Value> nodes(temperatures.size() * fields.size() * angles.size());
  for (const Column column : {critical, exponent}) {
    std::vector<Rows> by_temperature(fields.size() * angles.size());
    for (const auto& [T, sheet] : sheets_of(rows, column)) {
      auto next = by_temperature.begin();
      for (const std::vector<double>& values : resample(sheet, fields, angles, column == critical)) {
        for (const double value : values) (next++)->push_back({T, value});
      }
    }
    has_exponents = !by_temperature.front().empty();
    for (std::size_t k = 0; has_exponents && k < by_temperature.size(); ++k) {
      const curves::Curve curve = curves::linear(by_temperature[k]);
      for (std::size_t i = 0; i < temperatures.size(); ++i) {
        Value& node = nodes[i * by_temperature.size() + k];
        (column == critical ? node.critical : node.exponent) =
            column == critical ? curve(temperatures[i]) : std::max(1.0, curve(temperatures[i]));
      }
    }
  }
  nodes_ = to_device("measured_tape::nodes", nodes);
  temperatures.insert(temperatures.end(), fields.begin(), fields.end());
  temperatures.insert(temperatures.end(), angles.begin(), angles.end());
  axes_ = to_device("measured_tape::axes", temperatures);
}

}  // namespace volute
