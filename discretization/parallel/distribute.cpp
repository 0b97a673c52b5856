#include "discretization/parallel/distribute.hpp"

namespace volute {
namespace {

void send(const Communicator& ranks, int value, int to) { ranks.send_bytes(&value, sizeof value, to); }

template <class T>
void send(const Communicator& ranks, const std::vector<T>& values, int to) {
  send(ranks, static_cast<int>(values.size()), to);
  ranks.send_bytes(values.data(), values.size() * sizeof(T), to);
}

void receive(const Communicator& ranks, int& value) { ranks.receive_bytes(&value, sizeof value, 0); }

template <class T>
void receive(const Communicator& ranks, std::vector<T>& values) {
  int count = 0;
  receive(ranks, count);
  values.resize(count);
  ranks.receive_bytes(values.data(), values.size() * sizeof(T), 0);
}

}  // namespace

Subdomain distribute(const Communicator& ranks, const Partition* partition) {
  if (partition == nullptr) {
    Subdomain mine;
    mine.for_members([&](auto&... members) { (receive(ranks, members), ...); });
    return mine;
  }
  for (int rank = 1; rank < ranks.size(); ++rank) {
    partition->subdomain(rank).for_members([&](auto&... members) { (send(ranks, members, rank), ...); });
  }
  return partition->subdomain(0);
}

}  // namespace volute
