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

  /// A vector of plain values, which the receiver resizes.
  template <class T>
  void send(const std::vector<T>& items, int to) const {
    const std::size_t count = items.size();
    send_bytes(&count, sizeof count, to);
    send_bytes(items.data(), count * sizeof(T), to);
  }

  template <class T>
  void receive(std::vector<T>& items, int from) const {
    std::size_t count = 0;
    receive_bytes(&count, sizeof count, from);
    items.resize(count);
    receive_bytes(items.data(), count * sizeof(T), from);
  }

  void send_bytes(const void* data, std::size_t bytes, int to) const;
  void receive_bytes(void* data, std::size_t bytes, int from) const;

 private:
  void broadcast_bytes(void* data, std::size_t bytes, int from) const;
  void reduce(Reduction how, double* values, int count) const override;
  [[nodiscard]] std::vector<int> count_of_each(int mine) const override;
  void concatenate_bytes(const void* mine, const std::vector<int>& counts, std::size_t item_bytes,
                         void* all) const override;
  [[nodiscard]] std::vector<int> starts_from_each(const std::vector<int>& starts) const override;
  void exchange_bytes(const void* from, const std::vector<int>& from_start, void* to, const std::vector<int>& to_start,
                      std::size_t item_bytes) const override;

  std::shared_ptr<MPI_Comm> handle_;
};

}  // namespace volute
