#include "discretization/parallel/distribute.hpp"

#include "discretization/parallel/communicator.hpp"

namespace volute {
namespace {

void send(int value, int to) { world::send_bytes(&value, sizeof value, to); }

template <class T>
void send(const std::vector<T>& values, int to) {
  send(static_cast<int>(values.size()), to);
  world::send_bytes(values.data(), values.size() * sizeof(T), to);
}

void receive(int& value) { world::receive_bytes(&value, sizeof value, 0); }

template <class T>
void receive(std::vector<T>& values) {
  int count = 0;
  receive(count);
  values.resize(count);
  world::receive_bytes(values.data(), values.size() * sizeof(T), 0);
}

}  // namespace

Subdomain distribute(const Partition* partition) {
  if (partition == nullptr) {
    Subdomain mine;
    mine.for_members([](auto&... members) { (receive(members), ...); });
    return mine;
  }
  for (int rank = 1; rank < world::size(); ++rank) {
    partition->subdomain(rank).for_members([&](auto&... members) { (send(members, rank), ...); });
  }
  return partition->subdomain(0);
}

}  // namespace volute
