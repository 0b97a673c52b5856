#include "io/analysis/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <map>
#include <numeric>

#include <cminpack.h>

#include "io/files/errors.hpp"

namespace volute::analysis {
namespace {

constexpr double step = 0.03;       // Of a difference: far above the runs' noise, and nearly linear
constexpr double first_reach = 2;   // Of a step from the start
constexpr double prior_spread = 7;  // A factor of 1000. It keeps in place what the measurements leave open
constexpr double widest_error = 0.5;

double dot(const Numbers& a, const Numbers& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }
double norm(const Numbers& a) { return std::sqrt(dot(a, a)); }

double largest(const Numbers& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return most;
}

/// Of the columns, by the weights.
Numbers combination(const std::vector<Numbers>& columns, const Numbers& weights) {
  Numbers sum(columns[0].size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weights[j] * columns[j][i];
  }
  return sum;
}

Numbers moved(Numbers point, int unknown, double by) {
  point[unknown] += by;
  return point;
}

/// The problem as linear, with the prior.
struct Linear {
  explicit Linear(std::vector<Numbers> columns) : slopes(std::move(columns)) {
    const int n = static_cast<int>(slopes.size()), m = static_cast<int>(slopes[0].size()) + n;
    Numbers matrix(std::size_t{1} * m * n), diagonal(n), norms(n), work(n);
    std::vector<int> order(n);
    fill(matrix.data());
    qrfac(m, n, matrix.data(), m, 1, order.data(), n, diagonal.data(), norms.data(), work.data());
    for (int j = 0; j < n; ++j) matrix[std::size_t{1} * j * m + j] = diagonal[j];
    covar(n, matrix.data(), m, order.data(), 0, work.data());
    for (std::size_t j = 0; j < slopes.size(); ++j) covariance.emplace_back(&matrix[j * m], &matrix[j * m] + n);
  }

  /// The Jacobian by columns, with the prior's rows last.
  void fill(double* matrix) const {
    for (std::size_t j = 0; j < slopes.size(); ++j) {
      matrix = std::copy(slopes[j].begin(), slopes[j].end(), matrix);
      for (std::size_t k = 0; k < slopes.size(); ++k) *matrix++ = k == j ? 1 / prior_spread : 0;
    }
  }

  /// Gauss and Newton's.
  [[nodiscard]] Numbers step_from(const Numbers& point, const Numbers& residuals) const {
    Numbers downhill(point.size());
    for (std::size_t j = 0; j < point.size(); ++j)
      downhill[j] = -dot(slopes[j], residuals) - point[j] / (prior_spread * prior_spread);
    return combination(covariance, downhill);
  }

  std::vector<Numbers> slopes, covariance;
};

class Search {
 public:
  explicit Search(const LeastSquares& problem) : problem_(problem), best_(problem.unknowns) {}

  Minimum run(const std::function<void(const Numbers&)>& before_the_end) {
    descend();
    const Numbers centre = best_;
    std::vector<Numbers> last{after_step(Linear(slopes_at(centre)))};
    if (before_the_end) before_the_end(last[0]);
    for (int j = 0; j < problem_.unknowns; ++j) last.push_back(moved(centre, j, -step));
    evaluate(last);
    take_if_better(last[0]);
    const std::vector<Numbers> ahead = slopes_at(centre), behind = slopes_at(centre, -step);
    std::vector<Numbers> means, bends;
    for (int j = 0; j < problem_.unknowns; ++j) {
      means.push_back(combination({ahead[j], behind[j]}, {0.5, 0.5}));
      bends.push_back(combination({ahead[j], behind[j]}, {0.5, -0.5}));
    }
    const Linear linear(means);
    Minimum minimum = judge(linear, bends);
    for (int more = 0; more < 4 && !minimum.converged && take_if_better(after_step(linear)); ++more)
      minimum = judge(linear, bends);
    return minimum;
  }

 private:
  void evaluate(const std::vector<Numbers>& points) {
    std::vector<Numbers> wanted;
    for (const Numbers& point : points) {
      if (known_.try_emplace(point).second) wanted.push_back(point);
    }
    std::vector<Numbers> found = wanted.empty() ? wanted : problem_.residuals(wanted);
    for (std::size_t k = 0; k < wanted.size(); ++k) known_[wanted[k]] = std::move(found[k]);
  }

  const Numbers& at(const Numbers& point) {
    evaluate({point});
    return known_[point];
  }

  /// Idle processors work on the slopes there, in case it is accepted.
  void evaluate_with_some_slopes(const Numbers& point) {
    std::vector<Numbers> points{point};
    for (int j = 0; j < std::min(problem_.unknowns, problem_.at_once - 1); ++j) points.push_back(moved(point, j, step));
    evaluate(points);
  }

  /// From the other side where there is no model on this one.
  std::vector<Numbers> slopes_at(const Numbers& point, double by = step) {
    std::vector<Numbers> points, slopes;
    points.reserve(problem_.unknowns);
    for (int j = 0; j < problem_.unknowns; ++j) points.push_back(moved(point, j, by));
    evaluate(points);
    for (int j = 0; j < problem_.unknowns; ++j) {
      const double own = at(points[j]).empty() ? -by : by;
      const Numbers& beside = at(moved(point, j, own));
      if (beside.empty()) throw RunFailure("the deck runs neither with a little more of a key nor with a little less");
      slopes.push_back(combination({beside, at(point)}, {1 / own, -1 / own}));
    }
    return slopes;
  }

  double cost_of(const Numbers& point) {
    const Numbers& residuals = at(point);
    return residuals.empty() ? HUGE_VAL : dot(residuals, residuals) + dot(point, point) / (prior_spread * prior_spread);
  }

  bool take_if_better(const Numbers& point) {
    const bool is_better = cost_of(point) < cost_of(best_);
    if (is_better) best_ = point;
    return is_better;
  }

  Numbers after_step(const Linear& linear) {
    const Numbers change = linear.step_from(best_, at(best_));
    return combination({best_, change}, {1, std::min(1.0, 10 * step / largest(change))});
  }

  /// Whether one linear step will do: it is short, or it is within the uncertainty.
  bool is_close(const Linear& linear) {
    const Numbers& residuals = at(best_);
    const Numbers change = linear.step_from(best_, residuals);
    const double effect = norm(combination(linear.slopes, change));
    return (largest(change) < 2 * step && effect < 2 * step * problem_.signal) ||
           effect < norm(residuals) / std::sqrt(residuals.size());
  }

  /// For MINPACK. False ends the descent.
  bool give(const Numbers& point, double* values, double* jacobian) {
    if (jacobian != nullptr) {
      const Linear linear(slopes_at(point));
      linear.fill(jacobian);
      return !is_close(linear);
    }
    if (point != best_ && largest(combination({point, best_}, {1, -1})) < step / 10) return false;
    evaluate_with_some_slopes(point);
    take_if_better(point);
    const Numbers& residuals = at(point);
    const Numbers worse = residuals.empty() ? combination({at(best_)}, {3}) : Numbers();
    values = residuals.empty() ? std::copy(worse.begin(), worse.end(), values)
                               : std::copy(residuals.begin(), residuals.end(), values);
    for (const double each : point) *values++ = each / prior_spread;
    return true;
  }

  static int call(void* self, int /*m*/, int n, const double* x, double* values, double* jacobian, int /*rows*/,
                  int wanted) {
    auto& search = *static_cast<Search*>(self);
    try {
      return search.give({x, x + n}, values, wanted == 2 ? jacobian : nullptr) ? 0 : -1;
    } catch (...) {  // None may pass through C
      search.fault_ = std::current_exception();
      return -1;
    }
  }

  void descend() {
    constexpr int most_trials = 30, given_scales = 2;
    evaluate_with_some_slopes(best_);
    const int n = problem_.unknowns, m = static_cast<int>(at(best_).size()) + n;
    Numbers point = best_, values(m), jacobian(std::size_t{1} * m * n), scales(n, 1), long_work(m);
    std::vector<Numbers> work(4, Numbers(n));
    std::vector<int> order(n);
    int trials = 0, jacobians = 0;
    lmder(call, this, m, n, point.data(), values.data(), jacobian.data(), m, 0, 0, 0, most_trials, scales.data(),
          given_scales, first_reach, 0, &trials, &jacobians, order.data(), work[0].data(), work[1].data(),
          work[2].data(), work[3].data(), long_work.data());
    if (fault_) std::rethrow_exception(fault_);
  }

  // The noise may vary along a log, so each residual stands for its own; but a few may be small by chance. Residuals
  // that follow each other, as where the model misses the log, count as fewer.
  Minimum judge(const Linear& linear, const std::vector<Numbers>& bends) {
    Minimum minimum{best_, at(best_)};
    const Numbers &residuals = minimum.residuals, left = linear.step_from(best_, residuals);
    const auto count = static_cast<double>(residuals.size());
    const double next = std::inner_product(residuals.begin() + 1, residuals.end(), residuals.begin(), 0.0);
    const double memory = next > 0 ? next / dot(residuals, residuals) : 0;
    const double fewer = std::min((1 + memory) / (1 - memory), count) * count / (count - problem_.unknowns);
    minimum.converged = true;
    for (int j = 0; j < problem_.unknowns; ++j) {
      const Numbers& own = linear.covariance[j];
      const Numbers& influence = minimum.influences.emplace_back(combination(linear.slopes, own));
      double uneven = 0;
      for (std::size_t i = 0; i < residuals.size(); ++i) uneven += std::pow(influence[i] * residuals[i], 2);
      const double even = dot(influence, influence) * dot(residuals, residuals) / count;
      const double variance = fewer * std::max(uneven, even) + dot(own, own) / (prior_spread * prior_spread);
      // The runs' own noise passes for a slope, but then the differences on the two sides disagree.
      const bool is_noise = norm(influence) < 3 * norm(combination(bends, own)) &&
                            2 * step * norm(influence) / own[j] < 5 * problem_.resolution * problem_.signal;
      const double error = std::sqrt(variance);
      const bool is_open = is_noise || error > widest_error;
      minimum.errors.push_back(is_open ? HUGE_VAL : std::hypot(error, left[j]));
      minimum.converged = minimum.converged && (is_open || std::abs(left[j]) < std::max(error, step / 10));
      Numbers& correlations = minimum.correlations.emplace_back();
      for (int k = 0; k < problem_.unknowns; ++k)
        correlations.push_back(own[k] / std::sqrt(own[j] * linear.covariance[k][k]));
    }
    return minimum;
  }

  const LeastSquares& problem_;
  std::map<Numbers, Numbers> known_;
  Numbers best_;
  std::exception_ptr fault_;
};

}  // namespace

Minimum find_minimum(const LeastSquares& problem, const std::function<void(const Numbers&)>& before_the_end) {
  return Search(problem).run(before_the_end);
}

}  // namespace volute::analysis
