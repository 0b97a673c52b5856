#pragma once

#include <memory>
#include <string>
#include <vector>

#include <mpi.h>

#include "discretization/core/collectives.hpp"

namespace volute {

/// The ranks that share one magnet. Every function that moves data is collective, but for send and receive. Copies
/// stand for the same communicator.
class Communicator final : public Collectives {
 public:
  /// Duplicates it, so that our messages meet nobody else's. Collective.
  explicit Communicator(MPI_Comm ranks);

  [[nodiscard]] MPI_Comm handle() const { return *handle_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }
  /// How many ranks share this one's memory, itself included.
  [[nodiscard]] int ranks_on_node() const;

  /// Whether a destructor may call what is collective. While an exception passes, the other ranks may know nothing of
  /// it, and this one would wait for them for ever. And the program may have ended MPI already.
  [[nodiscard]] bool is_in_step() const;

  /// Gives every rank one rank's string, or vector of plain values.
  template <class Items>
  void broadcast(Items& items, int from = 0) const {
    std::size_t count = items.size();
    broadcast_bytes(&count, sizeof count, from);
    items.resize(count);
    broadcast_bytes(items.data(), count * sizeof(items[0]), from);
  }

  template <class Plain>
  [[nodiscard]] Plain of_root(Plain value) const {
    broadcast_bytes(&value, sizeof value, 0);
    return value;
  }

  /// Every rank's items, in the order of ranks, on the root alone.
  template <class T>
  [[nodiscard]] std::vector<T> gather(const std::vector<T>& items) const;

  void send_bytes(const void* data, std::size_t bytes, int to) const;
  void receive_bytes(void* data, std::size_t bytes, int from) const;

 private:
  void broadcast_bytes(void* data, std::size_t bytes, int from) const;
  void reduce(Reduction how, double* values, int count) const override;
  [[nodiscard]] std::vector<int> count_of_each(int mine) const override;
  void concatenate_bytes(const void* mine, const std::vector<int>& counts, std::size_t item_bytes,
                         void* all) const override;

  std::shared_ptr<MPI_Comm> handle_;
  int rank_ = 0, size_ = 1;
};

/// A fixed pattern in which each rank sends a run of items to every other. The communicator must outlive it.
class Exchange {
 public:
  Exchange() = default;
  /// How many items go to each rank.
  Exchange(const Communicator& ranks, const std::vector<int>& send_counts);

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
  void move(const void* from, const std::vector<int>& from_start, void* to, const std::vector<int>& to_start,
            std::size_t item_bytes) const;

  MPI_Comm handle_ = MPI_COMM_NULL;
  std::vector<int> send_start_{0}, receive_start_{0};
};

template <class T>
std::vector<T> Communicator::gather(const std::vector<T>& items) const {
  std::vector<int> counts(size_);
  counts[0] = static_cast<int>(items.size());
  return Exchange(*this, counts).forward(items);
}

}  // namespace volute
