#include "io/deck/noise.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "io/deck/thinning.hpp"

namespace volute::deck {
namespace {

constexpr std::size_t block_rows = 400;  ///< Enough to know their noise within a tenth
constexpr std::size_t longest_lag = 32;
constexpr std::size_t many_bends = 20;  ///< In a row, more than corners make
constexpr double deviations = 6;        ///< Normal noise goes beyond them once in 5e8 rows
constexpr double short_deviations = 3.5;
constexpr double least_bend = 1e-6;  ///< Of the peak; less comes from the digits of the times
constexpr double most_noise = 0.02;  ///< Of the peak; more is taken for signal
constexpr double most_step = 0.01;   ///< Likewise, from a repeated reading
constexpr double least_band = 5e-4;  ///< Of the largest change: half of a step's default tolerance

double upper_quartile(std::vector<double> values) {
  const auto quartile = values.begin() + static_cast<std::ptrdiff_t>(3 * values.size() / 4);
  std::nth_element(values.begin(), quartile, values.end());
  return *quartile;
}

double above_chord(const Curve& rows, std::size_t i, std::size_t lag) {
  const auto &before = rows[i - lag], &after = rows[i + lag];
  const double part = (rows[i][0] - before[0]) / (after[0] - before[0]);
  return rows[i][1] - before[1] - part * (after[1] - before[1]);
}

/// The standard deviation of normal noise that would put rows as far from the chord between those `lag` either side.
/// It comes from a quartile, which corners and short pulses do not move.
double scatter(const Curve& rows, std::size_t first, std::size_t last, std::size_t lag) {
  std::vector<double> distances;
  for (std::size_t i = std::max(first, lag); i < last && i + lag < rows.size(); ++i) {
    const double distance = std::abs(above_chord(rows, i, lag));
    if (std::isfinite(distance)) distances.push_back(distance);
  }
  return distances.empty() ? 0 : upper_quartile(std::move(distances)) / (1.15 * std::sqrt(1.5));
}

/// In a short log the quartile may be a corner's, or lie in a stretch with no noise. The median bend does neither.
double short_scatter(const Curve& rows, std::size_t first, std::size_t last) {
  const double least = least_bend * peak_of(rows);
  std::vector<double> sizes;
  for (std::size_t i = std::max<std::size_t>(first, 1); i < last && i + 1 < rows.size(); ++i) {
    const double size = std::abs(above_chord(rows, i, 1));
    if (std::isfinite(size) && size > least) sizes.push_back(size);
  }
  if (sizes.size() < std::min(many_bends, (last - first) / 5 + 1)) return 0;
  std::sort(sizes.begin(), sizes.end());
  return std::min(sizes[3 * sizes.size() / 4] / 1.15, 1.5 * sizes[sizes.size() / 2] / 0.674) / std::sqrt(1.5);
}

/// Filtered noise shows in full only at longer lags. A curve shows there too, but grows fourfold as the lag doubles.
double deviation(const Curve& rows, std::size_t first, std::size_t last) {
  // A short log is here because it has noise, and not a curve.
  const bool is_short = rows.size() <= max_exact_rows;
  double shorter = is_short ? short_scatter(rows, first, last) : scatter(rows, first, last, 1);
  double noise = is_short ? shorter : 0;
  // In a short log, a long lag would reach a corner from most rows.
  const std::size_t longest = std::clamp<std::size_t>(rows.size() / 31, 2, longest_lag);
  for (std::size_t lag = 2; lag <= longest; lag *= 2) {
    const double longer = scatter(rows, first, last, lag);
    if (longer > 2.5 * shorter) break;
    noise = std::max(noise, shorter);
    shorter = longer;
  }
  return noise;
}

/// Equal blocks of about block_rows, or one of fewer.
class Blocks {
 public:
  explicit Blocks(const Curve& rows) : rows_(rows.size()) {}

  [[nodiscard]] std::size_t count() const { return std::max<std::size_t>(rows_ / block_rows, 1); }
  [[nodiscard]] std::size_t start(std::size_t block) const { return std::min(block, count()) * rows_ / count(); }

 private:
  std::size_t rows_;
};

/// Readings repeat where the meter's last digit is coarse, or where it is read faster than it measures. Either makes
/// many small steps, which this gives a band for.
double band_for_steps(const Curve& rows, double peak) {
  Curve changes;
  std::vector<double> steps;
  for (std::size_t i = 2; i < rows.size(); ++i) {
    const double step = std::abs(rows[i][1] - rows[i - 1][1]);
    if (rows[i - 1][1] != rows[i - 2][1] || step == 0 || step > most_step * peak) continue;
    changes.push_back(rows[i]);
    steps.push_back(step);
  }
  constexpr std::size_t many = 30;
  if (steps.size() < many) return 0;
  const double digit = *std::min_element(steps.begin(), steps.end());
  if (upper_quartile(steps) < 1.5 * digit) return 1.5 * digit;
  // Noise seldom repeats a reading by chance, but a meter that holds its readings changes them in no other way.
  const auto differs = [](const auto& a, const auto& b) { return a[1] != b[1] ? 1U : 0U; };
  if (2 * steps.size() < std::inner_product(rows.begin() + 1, rows.end(), rows.begin(), 0U, std::plus(), differs))
    return 0;
  double band = 0;
  const Blocks blocks(changes);
  for (std::size_t block = 0; block < blocks.count(); ++block) {
    const std::size_t first = blocks.start(block), last = blocks.start(block + 1);
    const double step = upper_quartile({steps.data() + first, steps.data() + last});
    band = std::max(band, step + deviations * deviation(changes, first, last));
  }
  return std::min(band, 1.5 * most_step * peak);
}

/// Whether nearly every bend comes again after the same few rows, if perhaps a little larger or smaller.
bool repeats(const std::vector<double>& bends, double least) {
  constexpr std::size_t longest_period = 64;
  for (std::size_t period = 1; period <= std::min(longest_period, bends.size() / 3); ++period) {
    std::size_t pairs = 0, matches = 0;
    for (std::size_t i = period; i < bends.size(); ++i) {
      const double size = std::max(std::abs(bends[i]), std::abs(bends[i - period]));
      pairs += size > least ? 1 : 0;
      matches += size > least && std::abs(bends[i] - bends[i - period]) < 0.2 * size ? 1 : 0;
    }
    if (4 * matches >= 3 * pairs) return true;
  }
  return false;
}

/// Whether each bend follows from the two before it, as those of any sine do. For noise that explains about half of
/// their squares. Bends above `most` are corners, and are left out.
bool oscillates(const std::vector<double>& bends, double most) {
  double aa = 0, ab = 0, bb = 0, ac = 0, bc = 0, cc = 0;
  for (std::size_t i = 2; i < bends.size(); ++i) {
    const double a = bends[i - 2] / most, b = bends[i - 1] / most, c = bends[i] / most;
    if (std::max({std::abs(a), std::abs(b), std::abs(c)}) > 1) continue;
    aa += a * a, ab += a * b, bb += b * b, ac += a * c, bc += b * c, cc += c * c;
  }
  const double determinant = aa * bb - ab * ab;
  return ac * ac * bb - 2 * ac * bc * ab + bc * bc * aa > 0.9 * cc * determinant;
}

}  // namespace

bool is_noisy(const Curve& rows) {
  constexpr std::size_t fewest_rows = 20;  // Too few to tell noise from shape
  constexpr double rounding = 2e-3;        // Of the peak: a pattern as small as this is that of a meter's last digit
  if (rows.size() < fewest_rows) return false;
  const double peak = peak_of(rows), least = least_bend * peak;
  std::vector<double> bends, sizes, gaps, rates;
  std::size_t changes = 0;
  std::size_t turns = 0;                   // Of the bends' sign
  std::size_t run = 0, turns_in_runs = 0;  // Where row after row bends
  double last = 0;
  for (std::size_t i = 1; i + 1 < rows.size(); ++i) {
    const double bend = above_chord(rows, i, 1);
    if (!std::isfinite(bend)) return false;
    bends.push_back(bend);
    changes += rows[i][1] != rows[i - 1][1] ? 1 : 0;
    gaps.push_back(rows[i][0] - rows[i - 1][0]);
    rates.push_back(1 / gaps.back());
    run = std::abs(bend) > least ? run + 1 : 0;
    if (run == 0) continue;
    sizes.push_back(std::abs(bend));
    turns += bend * last < 0 ? 1 : 0;
    turns_in_runs += run > 4 && bend * last < 0 ? 1 : 0;
    last = bend;
  }
  constexpr double most_unevenness = 6;  // Between the gaps' quartiles. Readings at random times give 4.8
  if (sizes.empty() || upper_quartile(gaps) * upper_quartile(rates) > most_unevenness) return false;
  const double size = upper_quartile(sizes);
  const bool is_rounded = size <= rounding * peak, holds = 3 * changes < rows.size() && band_for_steps(rows, peak) > 0;
  const bool zigzags =
      5 * turns >= rows.size() || ((is_rounded ? turns : turns_in_runs) >= many_bends && 5 * turns >= sizes.size());
  if (holds || (zigzags && is_rounded)) return true;
  if (!zigzags) return false;
  return short_scatter(rows, 0, rows.size()) <= most_noise * peak && !repeats(bends, least) &&
         !oscillates(bends, 3 * size);
}

std::vector<double> noise_band(const Curve& rows) {
  const double peak = peak_of(rows);
  // Few rows hold no rare reading, and a wider band would hide their corners.
  const double width = rows.size() <= max_exact_rows ? short_deviations : deviations;
  double change = 0;
  for (const auto& row : rows) change = std::max(change, std::abs(row[1] - rows[0][1]));
  std::vector<double> band(rows.size(), std::max(least_band * change, band_for_steps(rows, peak)));
  const Blocks blocks(rows);
  for (std::size_t block = 0; block < blocks.count(); ++block) {
    const double noise = std::min(deviation(rows, blocks.start(block), blocks.start(block + 1)), most_noise * peak);
    // Noise that starts or ends within a neighbour may not show in that one's quartile.
    for (std::size_t i = blocks.start(block > 0 ? block - 1 : 0), end = blocks.start(block + 2); i < end; ++i)
      band[i] = std::max(band[i], width * noise);
  }
  return band;
}

}  // namespace volute::deck
