// Times the hot kernels on a deck's starting mesh, on one rank, against a plain stream through memory. A kernel's bytes
// are those of the large arrays that it must read or write, each counted once. `scaling/run bandwidth` runs it.
#include <cholmod.h>
#include <fmt/format.h>

#include "discretization/parallel/trilinos.hpp"
#include "discretization/partition/graph_tools.hpp"
#include "discretization/partition/subdomains.hpp"
#include "scaling/time_of.hpp"
#include "src/linear/direct_solver.hpp"
#include "src/model/laws.hpp"
#include "src/model/model.hpp"
#include "src/process/memory_pages.hpp"
#include "src/process/runtime.hpp"
#include "src/solver/systems.hpp"

namespace volute {
namespace {

constexpr double rate = 1, amperes = 40;  // Those of a ramp [1/s], [A]

template <class... Views>
double bytes_of(const Views&... views) {
  return (... + (1.0 * views.size() * sizeof(typename Views::value_type)));
}

template <class Work>
void report(const char* kernel, double bytes, const Work& work) {
  fmt::print("{},{:.4g},{:.4g}\n", kernel, bytes / 1e6, time_of(work));
}

/// Of a Cholesky factor, in METIS's order.
double nonzeros_of_factor(const Pattern& pattern) {
  const std::vector<std::size_t> start = to_host(pattern.row_start);
  Groups<int> graph{{start.begin(), start.end()}, to_host(pattern.columns)};
  const std::vector<int> places = nested_dissection(graph);
  std::vector<int> order(places.size());
  for (int row = 0; row < graph.size(); ++row) order[places[row]] = row;
  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_GIVEN;
  cholmod_sparse matrix{order.size(), order.size(), graph.items.size(), graph.start.data(), graph.items.data()};
  matrix.stype = matrix.packed = 1;
  cholmod_factor* factor = cholmod_analyze_p(&matrix, order.data(), nullptr, 0, &common);
  const double count = common.lnz;
  cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
  return count;
}

void time_stream() {
  constexpr int size = 30'000'000;
  const Vector x("x", size), y("y", size);
  use_huge_pages();
  report("stream", bytes_of(x, y, x), [&] { combine(x, 0.5, x, 2, y); });
}

void time_magnetic(MagneticSystem& system, const MagneticField& h, const Vector& rise) {
  const HPhiForm& form = system.form;
  const Conductors& laws = system.conductors;
  const ElementGraph& graph = form.graph;
  const SparseMatrix matrix(system.halo, graph.pattern);
  const Vector x = system.halo.new_vector("x");
  DirectSolver solver(matrix, DirectLibrary::cholmod, RowPlace::in_small_pieces, Accuracy::rough);
  form.jacobian(rate, false, matrix.values());
  if (!solver.factorise()) throw std::runtime_error("the Jacobian is not positive definite");
  use_huge_pages();

  const double sparse = bytes_of(matrix.values(), graph.pattern.columns, graph.pattern.row_start, x, x);
  const double by_cell = bytes_of(laws.cells.jacobians, laws.material, laws.loads, laws.currents.paths);
  report("materials", bytes_of(laws.cells.jacobians, laws.material, laws.field),
         [&] { laws.update_material(h, rise, 0); });
  report("the tape's law", by_cell + bytes_of(laws.loads, laws.joule_heat),
         [&] { static_cast<void>(laws.project_loads(h, rate)); });
  report("residual", by_cell + sparse + bytes_of(form.tangents, form.voltages, graph.uses),
         [&] { form.residual(h, {h}, x); });
  report(
      "Jacobian",
      bytes_of(form.inductance.matrix, matrix.values(), form.tangents, graph.uses, graph.offsets, laws.currents.paths),
      [&] { form.jacobian(rate, false, matrix.values()); });
  trilinos::MultiVector product = trilinos::vector_on(system.halo.maps().owned, x);
  report("sparse product", sparse,
         [&] { matrix.storage().matrix->apply(trilinos::vector_on(system.halo.maps().owned, h.unknowns), product); });
  report("solve with a whole factor", 2 * sizeof(float) * nonzeros_of_factor(graph.pattern),
         [&] { solver.solve(h.unknowns, x); });
}

void time_thermal(const HeatForm& form, const Conductors& laws, const Vector& rise) {
  const Vector values("values", form.graph.pattern.entries());
  report("conductances", bytes_of(form.cells.jacobians, laws.field, form.conductances),
         [&] { form.update_conductivity(rise, laws.field); });
  report("thermal Jacobian", bytes_of(form.conductances, form.graph.uses, form.graph.offsets, form.lumps, values),
         [&] { form.jacobian(rise, rate, false, values); });
}

/// That of a step from rest.
MagneticField charged_field(MagneticSystem& system, const Vector& rise) {
  MagneticField h = system.zero_field();
  system.conductors.update_material(h, rise, 0);
  Kokkos::deep_copy(h.port_currents, amperes);
  system.linearise(h, {h});
  if (!system.solve(h.unknowns, rate, [](double size) { return 1e-8 * size; }).converged)
    throw std::runtime_error("the field was not found");
  combine(h.unknowns, -1, h.unknowns, 0, h.unknowns);
  system.conductors.share_current(h);
  return h;
}

void time_kernels(const deck::Deck& deck) {
  const Communicator ranks(MPI_COMM_SELF);
  const std::unique_ptr<Model> model = model_of(deck, ranks);
  const Subdomain subdomain =
      subdomain_of(*model->topology, model->ids, model->magnetic, model->thermal, model->sectors, ranks);
  Timers timers;
  Systems systems(ranks, deck, subdomain, laws_of(deck), model->placement, {false, DirectLibrary::cholmod, false, true},
                  timers);
  const Vector rise = systems.thermal->halo.new_vector("rise");
  const MagneticField h = charged_field(systems.magnetic, rise);
  fmt::print("kernel,MB,ms\n");
  time_stream();
  time_magnetic(systems.magnetic, h, rise);
  time_thermal(systems.thermal->form, systems.magnetic.conductors, rise);
}

}  // namespace
}  // namespace volute

/// Takes a coupled deck, and then settings.
int main(int count, char** words) try {
  const auto runtime = volute::Runtime::until_exit();
  if (count < 2) throw std::invalid_argument("usage: time_kernels DECK [KEY=VALUE]...");
  volute::time_kernels(volute::deck::read_deck(words[1], {words + 2, words + count}));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
