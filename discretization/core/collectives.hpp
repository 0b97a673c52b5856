#pragma once

#include <cstddef>
#include <cstring>
#include <numeric>
#include <vector>

#include "discretization/core/groups.hpp"

namespace volute {

/// What code that knows nothing of MPI may ask of the ranks that share a magnet. All of them must make each call.
class Collectives {
 public:
  virtual ~Collectives() = default;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }

  /// In place, over the ranks.
  void sum(double* values, int count) const { reduce(Reduction::sum, values, count); }
  void max(double* values, int count) const { reduce(Reduction::max, values, count); }

  [[nodiscard]] double sum(double value) const { return sum(&value, 1), value; }
  [[nodiscard]] double max(double value) const { return max(&value, 1), value; }
  [[nodiscard]] bool any(bool holds) const { return max(holds ? 1 : 0) > 0; }

  /// Every rank's items, in the order of ranks. They are copied as bytes.
  template <class T>
  [[nodiscard]] std::vector<T> concatenate(const std::vector<T>& mine) const {
    const std::vector<int> counts = count_of_each(static_cast<int>(mine.size()));
    std::vector<T> all(std::accumulate(counts.begin(), counts.end(), std::size_t{}));
    concatenate_bytes(mine.data(), counts, sizeof(T), all.data());
    return all;
  }

  /// Sends each rank its group of items, and returns those that arrive, by their sender. For setting up: it costs
  /// each rank a number for every other.
  template <class T>
  [[nodiscard]] Groups<T> exchange(const Groups<T>& outgoing) const {
    Groups<T> incoming{starts_from_each(outgoing.start), {}};
    incoming.items.resize(incoming.start.back());
    exchange_bytes(outgoing.items.data(), outgoing.start, incoming.items.data(), incoming.start, sizeof(T));
    return incoming;
  }

  /// Every rank's items, in the order of ranks, on the root alone.
  template <class T>
  [[nodiscard]] std::vector<T> gather(std::vector<T> items) const {
    std::vector<int> start(size_ + 1, static_cast<int>(items.size()));
    start[0] = 0;
    return exchange(Groups<T>{start, std::move(items)}).items;
  }

  /// Puts each question to the rank that `whom` names, which gives `answer`(question). Returns those in their order.
  template <class Question, class Whom, class Answer>
  [[nodiscard]] auto ask(const std::vector<Question>& questions, const Whom& whom, const Answer& answer) const {
    using Reply = decltype(answer(questions[0]));
    const Groups<int> order = group_by<int>(size_, [&](const auto& add) {
      for (int k = 0; k < static_cast<int>(questions.size()); ++k) add(whom(k), k);
    });
    Groups<Question> outgoing{order.start, {}};
    for (const int k : order.items) outgoing.items.push_back(questions[k]);
    const Groups<Question> asked = exchange(outgoing);
    Groups<Reply> given{asked.start, {}};
    for (const Question& question : asked.items) given.items.push_back(answer(question));
    const std::vector<Reply> returned = exchange(given).items;
    std::vector<Reply> replies(questions.size());
    for (std::size_t k = 0; k < replies.size(); ++k) replies[order.items[k]] = returned[k];
    return replies;
  }

 protected:
  enum class Reduction { sum, max };

  Collectives(int rank, int size) : rank_(rank), size_(size) {}

  virtual void reduce(Reduction how, double* values, int count) const = 0;
  [[nodiscard]] virtual std::vector<int> count_of_each(int mine) const = 0;
  virtual void concatenate_bytes(const void* mine, const std::vector<int>& counts, std::size_t item_bytes,
                                 void* all) const = 0;
  [[nodiscard]] virtual std::vector<int> starts_from_each(const std::vector<int>& starts) const = 0;
  virtual void exchange_bytes(const void* from, const std::vector<int>& from_start, void* to,
                              const std::vector<int>& to_start, std::size_t item_bytes) const = 0;

 private:
  int rank_, size_;
};

/// A rank that has a magnet to itself.
class OneRank final : public Collectives {
 public:
  OneRank() : Collectives(0, 1) {}

 private:
  void reduce(Reduction /*how*/, double* /*values*/, int /*count*/) const override {}
  [[nodiscard]] std::vector<int> count_of_each(int mine) const override { return {mine}; }
  void concatenate_bytes(const void* mine, const std::vector<int>& counts, std::size_t item_bytes,
                         void* all) const override {
    if (counts[0] > 0) std::memcpy(all, mine, counts[0] * item_bytes);
  }
  [[nodiscard]] std::vector<int> starts_from_each(const std::vector<int>& starts) const override { return starts; }
  void exchange_bytes(const void* from, const std::vector<int>& from_start, void* to,
                      const std::vector<int>& /*to_start*/, std::size_t item_bytes) const override {
    concatenate_bytes(from, {from_start[1]}, item_bytes, to);
  }
};

}  // namespace volute
