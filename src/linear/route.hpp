#pragma once

#include <algorithm>
#include <vector>

#include "discretization/core/groups.hpp"
#include "discretization/parallel/communicator.hpp"

namespace volute {

/// Carries each of a rank's items to the rank that it is meant for, and answers back.
class Route {
 public:
  Route() = default;

  /// An item whose rank is negative stays behind.
  Route(const Communicator& all, const std::vector<int>& ranks) : alone_(all.size() == 1) {
    Groups<int> by_rank = group_by<int>(all.size(), [&](const auto& add) {
      for (int item = 0; item < static_cast<int>(ranks.size()); ++item) {
        if (ranks[item] >= 0) add(ranks[item], item);
      }
    });
    std::vector<int> counts(all.size());
    for (int rank = 0; rank < all.size(); ++rank) counts[rank] = by_rank[rank].size();
    order_ = std::move(by_rank.items);
    exchange_ = Exchange(all, counts);
  }

  /// What arrives here, in the order of the senders.
  template <class T>
  [[nodiscard]] std::vector<T> send(const T* items) const {
    std::vector<T> outgoing(order_.size());
    for (std::size_t k = 0; k < order_.size(); ++k) outgoing[k] = items[order_[k]];
    return alone_ ? outgoing : exchange_.forward(outgoing);
  }

  /// One answer for each arrival.
  void reply(const std::vector<double>& answers, double* items) const {
    std::vector<double> returned(order_.size());
    exchange_.backward(answers.data(), returned.data());
    for (std::size_t k = 0; k < order_.size(); ++k) items[order_[k]] = returned[k];
  }

 private:
  bool alone_ = true;
  std::vector<int> order_;
  Exchange exchange_;
};

/// The rank that holds an index, given each rank's first.
inline int holder_of(const std::vector<int>& firsts, int index) {
  return static_cast<int>(std::upper_bound(firsts.begin(), firsts.end(), index) - firsts.begin()) - 1;
}

}  // namespace volute
