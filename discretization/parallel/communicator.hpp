#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "discretization/core/collectives.hpp"

/// The ranks of MPI_COMM_WORLD. Every function that moves data is collective, but for send and receive.
namespace volute::world {

/// Starts and ends MPI and Kokkos.
class Session {
 public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
};

/// Its name and version, in a few words.
std::string library_version();

int rank();
int size();
/// How many ranks share this one's memory, itself included.
int ranks_on_node();
inline bool is_root() { return rank() == 0; }

void sum(double* values, int count);
inline double sum(double value) {
  sum(&value, 1);
  return value;
}
void max(double* values, int count);
inline double max(double value) {
  max(&value, 1);
  return value;
}

/// Ends every rank. For faults that leave ranks out of step.
[[noreturn]] void abort(int status);

void broadcast(std::string& text, int from = 0);
void send_bytes(const void* data, std::size_t bytes, int to);
void receive_bytes(void* data, std::size_t bytes, int from);

/// A fixed pattern in which each rank sends a run of items to every other.
class Exchange {
 public:
  Exchange() = default;
  /// How many items go to each rank.
  explicit Exchange(const std::vector<int>& send_counts);

  [[nodiscard]] int sent() const { return send_start_.back(); }
  [[nodiscard]] int received() const { return receive_start_.back(); }
  [[nodiscard]] int first_from(int rank) const { return receive_start_[rank]; }

  template <class T>
  void forward(const T* outgoing, T* incoming) const {
    move(outgoing, send_start_, incoming, receive_start_, sizeof(T));
  }

  template <class T>
  [[nodiscard]] std::vector<T> forward(const std::vector<T>& outgoing) const {
    std::vector<T> incoming(received());
    forward(outgoing.data(), incoming.data());
    return incoming;
  }

  /// Returns one item for each that `forward` delivers.
  template <class T>
  void backward(const T* answers, T* returned) const {
    move(answers, receive_start_, returned, send_start_, sizeof(T));
  }

 private:
  static void move(const void* from, const std::vector<int>& from_start, void* to, const std::vector<int>& to_start,
                   std::size_t item_bytes);

  std::vector<int> send_start_{0}, receive_start_{0};
};

/// Every rank's items, in the order of ranks, on the root alone.
template <class T>
std::vector<T> gather(const std::vector<T>& items) {
  std::vector<int> counts(size());
  counts[0] = static_cast<int>(items.size());
  return Exchange(counts).forward(items);
}

void gather_bytes_everywhere(const void* mine, const std::vector<int>& counts, std::size_t item_bytes, void* all);
std::vector<int> gather_counts_everywhere(int mine);

/// Every rank's items, in the order of ranks.
template <class T>
std::vector<T> gather_everywhere(const std::vector<T>& items) {
  const std::vector<int> counts = gather_counts_everywhere(static_cast<int>(items.size()));
  std::size_t total = 0;
  for (const int count : counts) total += count;
  std::vector<T> all(total);
  gather_bytes_everywhere(items.data(), counts, sizeof(T), all.data());
  return all;
}

struct AllRanks : Collectives {
  void sum(double* values, int count) const override { world::sum(values, count); }
  void max(double* values, int count) const override { world::max(values, count); }
  [[nodiscard]] std::vector<double> concatenate(const std::vector<double>& mine) const override {
    return gather_everywhere(mine);
  }
};

}  // namespace volute::world
