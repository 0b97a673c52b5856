#include "discretization/parallel/communicator.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <numeric>

#include <Kokkos_Core.hpp>
#include <mpi.h>

namespace volute::world {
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

constexpr std::size_t largest_message = std::size_t{1} << 30;

}  // namespace

Session::Session() {
  // Without mpirun, Open MPI would start a daemon, and look for ssh to start more.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  int count = 2;
  std::string program = "volute", quiet = "--kokkos-disable-warnings";
  char* arguments[] = {program.data(), quiet.data(), nullptr};
  Kokkos::initialize(count, arguments);
}

Session::~Session() {
  Kokkos::finalize();
  MPI_Finalize();
}

std::string library_version() {
  char text[MPI_MAX_LIBRARY_VERSION_STRING]{};
  int length = 0;
  MPI_Get_library_version(text, &length);
  return {text, std::strcspn(text, ",\n")};
}

int rank() {
  int result = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &result);
  return result;
}

int size() {
  int result = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &result);
  return result;
}

int ranks_on_node() {
  MPI_Comm node{};
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int result = 0;
  MPI_Comm_size(node, &result);
  MPI_Comm_free(&node);
  return result;
}

void sum(double* values, int count) { MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD); }
void max(double* values, int count) { MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD); }

void abort(int status) {
  if (size() > 1) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

void broadcast(std::string& text, int from) {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, from, MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, from, MPI_COMM_WORLD);
}

void send_bytes(const void* data, std::size_t bytes, int to) {
  for (std::size_t done = 0; done < bytes; done += largest_message) {
    MPI_Send(static_cast<const char*>(data) + done, static_cast<int>(std::min(bytes - done, largest_message)), MPI_BYTE,
             to, 0, MPI_COMM_WORLD);
  }
}

void receive_bytes(void* data, std::size_t bytes, int from) {
  for (std::size_t done = 0; done < bytes; done += largest_message) {
    MPI_Recv(static_cast<char*>(data) + done, static_cast<int>(std::min(bytes - done, largest_message)), MPI_BYTE, from,
             0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
}

Exchange::Exchange(const std::vector<int>& send_counts) : send_start_(starts_of(send_counts)) {
  std::vector<int> counts(size());
  MPI_Alltoall(send_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  receive_start_ = starts_of(counts);
}

void Exchange::move(const void* from, const std::vector<int>& from_start, void* to, const std::vector<int>& to_start,
                    std::size_t item_bytes) {
  const ItemType item(item_bytes);
  MPI_Alltoallv(from, counts_of(from_start).data(), from_start.data(), item.type, to, counts_of(to_start).data(),
                to_start.data(), item.type, MPI_COMM_WORLD);
}

std::vector<int> gather_counts_everywhere(int mine) {
  std::vector<int> counts(size());
  MPI_Allgather(&mine, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  return counts;
}

void gather_bytes_everywhere(const void* mine, const std::vector<int>& counts, std::size_t item_bytes, void* all) {
  const ItemType item(item_bytes);
  MPI_Allgatherv(mine, counts[rank()], item.type, all, counts.data(), starts_of(counts).data(), item.type,
                 MPI_COMM_WORLD);
}

}  // namespace volute::world
