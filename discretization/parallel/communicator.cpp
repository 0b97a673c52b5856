#include "discretization/parallel/communicator.hpp"

#include <algorithm>
#include <exception>
#include <numeric>

namespace volute {
namespace {

class ItemType {
 public:
  explicit ItemType(std::size_t bytes) {
    MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type);
    MPI_Type_commit(&type);
  }
  ~ItemType() { MPI_Type_free(&type); }
  ItemType(const ItemType&) = delete;
  ItemType& operator=(const ItemType&) = delete;

  MPI_Datatype type{};
};

std::vector<int> starts_of(const std::vector<int>& counts) {
  std::vector<int> start(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), start.begin() + 1);
  return start;
}

std::vector<int> counts_of(const std::vector<int>& start) {
  std::vector<int> counts(start.size() - 1);
  std::transform(start.begin() + 1, start.end(), start.begin(), counts.begin(), std::minus<>());
  return counts;
}

/// Calls move(offset, length) for parts that an int can count.
template <class Move>
void in_messages(std::size_t bytes, const Move& move) {
  constexpr std::size_t largest = std::size_t{1} << 30;
  for (std::size_t done = 0; done < bytes; done += largest)
    move(done, static_cast<int>(std::min(bytes - done, largest)));
}

bool mpi_has_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

void release(MPI_Comm* handle) {
  if (!mpi_has_ended()) MPI_Comm_free(handle);
  delete handle;
}

int ask_mpi(int (*question)(MPI_Comm, int*), MPI_Comm ranks) {
  int answer = 0;
  question(ranks, &answer);
  return answer;
}

}  // namespace

Communicator::Communicator(MPI_Comm ranks)
    : Collectives(ask_mpi(MPI_Comm_rank, ranks), ask_mpi(MPI_Comm_size, ranks)), handle_(new MPI_Comm, release) {
  MPI_Comm_dup(ranks, handle_.get());
}

int Communicator::ranks_on_node() const {
  MPI_Comm node{};
  MPI_Comm_split_type(handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int result = 0;
  MPI_Comm_size(node, &result);
  MPI_Comm_free(&node);
  return result;
}

bool Communicator::is_in_step() const { return !mpi_has_ended() && (size() == 1 || std::uncaught_exceptions() == 0); }

void Communicator::reduce(Reduction how, double* values, int count) const {
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, how == Reduction::sum ? MPI_SUM : MPI_MAX, handle());
}

void Communicator::broadcast_bytes(void* data, std::size_t bytes, int from) const {
  in_messages(bytes, [&](std::size_t done, int length) {
    MPI_Bcast(static_cast<char*>(data) + done, length, MPI_BYTE, from, handle());
  });
}

void Communicator::send_bytes(const void* data, std::size_t bytes, int to) const {
  in_messages(bytes, [&](std::size_t done, int length) {
    MPI_Send(static_cast<const char*>(data) + done, length, MPI_BYTE, to, 0, handle());
  });
}

void Communicator::receive_bytes(void* data, std::size_t bytes, int from) const {
  in_messages(bytes, [&](std::size_t done, int length) {
    MPI_Recv(static_cast<char*>(data) + done, length, MPI_BYTE, from, 0, handle(), MPI_STATUS_IGNORE);
  });
}

std::vector<int> Communicator::count_of_each(int mine) const {
  std::vector<int> counts(size());
  MPI_Allgather(&mine, 1, MPI_INT, counts.data(), 1, MPI_INT, handle());
  return counts;
}

void Communicator::concatenate_bytes(const void* mine, const std::vector<int>& counts, std::size_t item_bytes,
                                     void* all) const {
  const ItemType item(item_bytes);
  MPI_Allgatherv(mine, counts[rank()], item.type, all, counts.data(), starts_of(counts).data(), item.type, handle());
}

std::vector<int> Communicator::starts_from_each(const std::vector<int>& starts) const {
  std::vector<int> counts(size());
  MPI_Alltoall(counts_of(starts).data(), 1, MPI_INT, counts.data(), 1, MPI_INT, handle());
  return starts_of(counts);
}

void Communicator::exchange_bytes(const void* from, const std::vector<int>& from_start, void* to,
                                  const std::vector<int>& to_start, std::size_t item_bytes) const {
  const ItemType item(item_bytes);
  MPI_Alltoallv(from, counts_of(from_start).data(), from_start.data(), item.type, to, counts_of(to_start).data(),
                to_start.data(), item.type, handle());
}

}  // namespace volute
