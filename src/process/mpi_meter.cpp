#include "src/process/mpi_meter.hpp"

#include <ctime>

#include <dlfcn.h>
#include <mpi.h>

namespace volute {
namespace {

struct Meter {
  Traffic traffic;
  double waited = 0;  ///< [s]
  bool is_inside = false;
};
thread_local Meter meter;

double thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// One of MPI's functions may call another.
class Waiting {
 public:
  Waiting() : is_outer_(!meter.is_inside), start_(is_outer_ ? thread_time() : 0) { meter.is_inside = true; }
  ~Waiting() {
    if (is_outer_) meter.waited += thread_time() - start_, meter.is_inside = false;
  }
  Waiting(const Waiting&) = delete;
  Waiting& operator=(const Waiting&) = delete;

 private:
  bool is_outer_;
  double start_;
};

template <class Function, class... Arguments>
int waiting(Function function, Arguments... arguments) {
  const Waiting wait;
  return function(arguments...);
}

template <class Function, class... Arguments>
int reduction(Function function, Arguments... arguments) {
  ++meter.traffic.reductions;
  return waiting(function, arguments...);
}

template <class Function, class... Arguments>
int message(Function function, const void* data, int count, MPI_Datatype type, Arguments... arguments) {
  int size = 0;
  PMPI_Type_size(type, &size);
  ++meter.traffic.messages;
  meter.traffic.bytes += 1.0 * count * size;
  return waiting(function, data, count, type, arguments...);
}

}  // namespace

const Traffic& mpi_traffic() { return meter.traffic; }

double own_time() { return thread_time() - meter.waited; }

}  // namespace volute

// clang-format off
// NOLINTBEGIN: the names are MPI's
#define VOLUTE_METER(kind, name, parameters, ...) \
  extern "C" int MPI_##name parameters { return volute::kind(PMPI_##name, __VA_ARGS__); }

using In = const void*;
using Out = void*;
using Counts = const int*;
using Type = MPI_Datatype;
using Comm = MPI_Comm;
using Request = MPI_Request*;
using Status = MPI_Status*;

VOLUTE_METER(message, Send, (In a, int b, Type c, int d, int e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(message, Rsend, (In a, int b, Type c, int d, int e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(message, Ssend, (In a, int b, Type c, int d, int e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(message, Bsend, (In a, int b, Type c, int d, int e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(message, Isend, (In a, int b, Type c, int d, int e, Comm f, Request g), a, b, c, d, e, f, g)
VOLUTE_METER(message, Issend, (In a, int b, Type c, int d, int e, Comm f, Request g), a, b, c, d, e, f, g)
VOLUTE_METER(waiting, Recv, (Out a, int b, Type c, int d, int e, Comm f, Status g), a, b, c, d, e, f, g)
VOLUTE_METER(waiting, Probe, (int a, int b, Comm c, Status d), a, b, c, d)
VOLUTE_METER(waiting, Iprobe, (int a, int b, Comm c, int* d, Status e), a, b, c, d, e)
VOLUTE_METER(waiting, Wait, (Request a, Status b), a, b)
VOLUTE_METER(waiting, Waitall, (int a, Request b, Status c), a, b, c)
VOLUTE_METER(waiting, Waitany, (int a, Request b, int* c, Status d), a, b, c, d)
VOLUTE_METER(waiting, Waitsome, (int a, Request b, int* c, int* d, Status e), a, b, c, d, e)
VOLUTE_METER(waiting, Test, (Request a, int* b, Status c), a, b, c)
VOLUTE_METER(waiting, Testall, (int a, Request b, int* c, Status d), a, b, c, d)
VOLUTE_METER(waiting, Comm_dup, (Comm a, Comm* b), a, b)
VOLUTE_METER(waiting, Comm_split, (Comm a, int b, int c, Comm* d), a, b, c, d)
VOLUTE_METER(waiting, Comm_split_type, (Comm a, int b, int c, MPI_Info d, Comm* e), a, b, c, d, e)
VOLUTE_METER(waiting, Comm_create, (Comm a, MPI_Group b, Comm* c), a, b, c)
VOLUTE_METER(reduction, Barrier, (Comm a), a)
VOLUTE_METER(reduction, Bcast, (Out a, int b, Type c, int d, Comm e), a, b, c, d, e)
VOLUTE_METER(reduction, Reduce, (In a, Out b, int c, Type d, MPI_Op e, int f, Comm g), a, b, c, d, e, f, g)
VOLUTE_METER(reduction, Allreduce, (In a, Out b, int c, Type d, MPI_Op e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(reduction, Iallreduce, (In a, Out b, int c, Type d, MPI_Op e, Comm f, Request g), a, b, c, d, e, f, g)
VOLUTE_METER(reduction, Scan, (In a, Out b, int c, Type d, MPI_Op e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(reduction, Reduce_scatter, (In a, Out b, Counts c, Type d, MPI_Op e, Comm f), a, b, c, d, e, f)
VOLUTE_METER(reduction, Gather, (In a, int b, Type c, Out d, int e, Type f, int g, Comm h), a, b, c, d, e, f, g, h)
VOLUTE_METER(reduction, Scatter, (In a, int b, Type c, Out d, int e, Type f, int g, Comm h), a, b, c, d, e, f, g, h)
VOLUTE_METER(reduction, Allgather, (In a, int b, Type c, Out d, int e, Type f, Comm g), a, b, c, d, e, f, g)
VOLUTE_METER(reduction, Alltoall, (In a, int b, Type c, Out d, int e, Type f, Comm g), a, b, c, d, e, f, g)
VOLUTE_METER(reduction, Gatherv, (In a, int b, Type c, Out d, Counts e, Counts f, Type g, int h, Comm i),
             a, b, c, d, e, f, g, h, i)
VOLUTE_METER(reduction, Scatterv, (In a, Counts b, Counts c, Type d, Out e, int f, Type g, int h, Comm i),
             a, b, c, d, e, f, g, h, i)
VOLUTE_METER(reduction, Allgatherv, (In a, int b, Type c, Out d, Counts e, Counts f, Type g, Comm h),
             a, b, c, d, e, f, g, h)
VOLUTE_METER(reduction, Alltoallv, (In a, Counts b, Counts c, Type d, Out e, Counts f, Counts g, Type h, Comm i),
             a, b, c, d, e, f, g, h, i)

// MUMPS calls MPI from Fortran, which need not pass through the above. There each parameter is a pointer.
#define VOLUTE_METER_FORTRAN(name, parameters, ...)                                                   \
  extern "C" void mpi_##name##_ parameters {                                                          \
    static auto* const next = reinterpret_cast<void(*) parameters>(dlsym(RTLD_NEXT, "mpi_" #name "_")); \
    const volute::Waiting wait;                                                                       \
    next(__VA_ARGS__);                                                                                \
  }

VOLUTE_METER_FORTRAN(send, (Out a, Out b, Out c, Out d, Out e, Out f, Out g), a, b, c, d, e, f, g)
VOLUTE_METER_FORTRAN(recv, (Out a, Out b, Out c, Out d, Out e, Out f, Out g, Out h), a, b, c, d, e, f, g, h)
VOLUTE_METER_FORTRAN(probe, (Out a, Out b, Out c, Out d, Out e), a, b, c, d, e)
VOLUTE_METER_FORTRAN(iprobe, (Out a, Out b, Out c, Out d, Out e, Out f), a, b, c, d, e, f)
VOLUTE_METER_FORTRAN(wait, (Out a, Out b, Out c), a, b, c)
VOLUTE_METER_FORTRAN(test, (Out a, Out b, Out c, Out d), a, b, c, d)
VOLUTE_METER_FORTRAN(barrier, (Out a, Out b), a, b)
VOLUTE_METER_FORTRAN(bcast, (Out a, Out b, Out c, Out d, Out e, Out f), a, b, c, d, e, f)
VOLUTE_METER_FORTRAN(reduce, (Out a, Out b, Out c, Out d, Out e, Out f, Out g, Out h), a, b, c, d, e, f, g, h)
VOLUTE_METER_FORTRAN(allreduce, (Out a, Out b, Out c, Out d, Out e, Out f, Out g), a, b, c, d, e, f, g)
// NOLINTEND
// clang-format on
