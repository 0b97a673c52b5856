// The C++ library and the readers of results, for the package in volute/, which makes them Python's own.
#include <cstring>
#include <mutex>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>
#include <volute/volute.hpp>

#include "features.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/results/number_table.hpp"
#include "io/results/states.hpp"
#include "io/results/summary.hpp"
#include "io/text/printable.hpp"
#include "src/process/runtime.hpp"

namespace volute {
namespace {

namespace py = pybind11;
namespace fs = std::filesystem;

/// Lets other Python threads run, but none into Volute: Kokkos, Gmsh and netCDF serve one at a time.
class Alone {
 public:
  Alone() : lock_(mutex()) {}

 private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  py::gil_scoped_release released_;
  std::lock_guard<std::mutex> lock_;
};

template <class Work>
auto alone(const Work& work) {
  const Alone guard;
  return work();
}

/// For numpy.frombuffer, so that the module suits every version of NumPy.
template <class T>
py::bytearray buffer_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// `handle` is Fortran's, as mpi4py gives it.
MPI_Comm communicator_of(std::optional<int> handle) { return handle ? MPI_Comm_f2c(*handle) : MPI_COMM_SELF; }

py::tuple table_of(const fs::path& file) {
  NumberTable table(file);
  std::vector<double> values;
  for (std::vector<double> row; table.next(row);) values.insert(values.end(), row.begin(), row.end());
  return py::make_tuple(table.names(), buffer_of(values), table.damage());
}

/// Calls `part` for each slice of each block, and joins what it gives.
template <class Part>
py::bytearray of_all_cells(const FieldReader& reader, const Part& part) {
  return buffer_of(alone([&] {
    decltype(part(FieldReader::Slice{})) all;
    for (int block = 0; block < static_cast<int>(reader.blocks().size()); ++block) {
      for (const FieldReader::Slice& slice : reader.slices(block)) {
        const auto own = part(slice);
        all.insert(all.end(), own.begin(), own.end());
      }
    }
    return all;
  }));
}

void define_errors(py::module_& module) {
  // A message may quote bytes of a user's file that are not UTF-8.
  static const py::handle input = py::exception<InputError>(module, "InputError", PyExc_ValueError).release();
  static const py::handle failure = py::exception<RunFailure>(module, "RunFailure", PyExc_RuntimeError).release();
  py::register_local_exception_translator([](std::exception_ptr fault) {  // NOLINT(performance-unnecessary-value-param)
    try {
      if (fault) std::rethrow_exception(fault);
    } catch (const InputError& error) {
      PyErr_SetString(input.ptr(), text::printable_lines(error.what()).c_str());
    } catch (const RunFailure& error) {
      PyErr_SetString(failure.ptr(), text::printable_lines(error.what()).c_str());
    }
  });
}

void define_simulation(py::module_& module) {
  const py::call_guard<Alone> guarded;
  py::class_<Deck>(module, "Deck")
      .def_static("read", &Deck::read, guarded)
      .def_static("parse", &Deck::parse, guarded)
      .def("yaml", &Deck::yaml)
      .def("warnings", &Deck::warnings)
      .def("end_time", &Deck::end_time);
  py::class_<SavedState>(module, "SavedState")
      .def_static("read", &SavedState::read, guarded)
      .def("write", &SavedState::write, guarded)
      .def_property_readonly("time", &SavedState::time)
      .def(
          "_deck", [](const SavedState& state) { return state.deck(); }, guarded);
  py::class_<Simulation>(module, "Simulation")
      .def_static(
          "start",
          [](const Deck& deck, std::optional<int> ranks, const SavedState* state) {
            return state != nullptr ? Simulation(deck, communicator_of(ranks), *state)
                                    : Simulation(deck, communicator_of(ranks));
          },
          guarded)
      .def_static("in_folder",
                  [](const Deck& deck, std::optional<int> ranks, const std::string& path, bool force, bool resume,
                     const std::string& from, const py::list& remarks) {
                    ResultFolder folder(path);
                    folder.force = force, folder.resume = resume, folder.from = from;
                    folder.on_valid_input = [&](const std::vector<std::string>& lines) {
                      const py::gil_scoped_acquire held;
                      for (const std::string& line : lines) remarks.attr("append")(text::printable(line));
                    };
                    return alone([&] { return Simulation(deck, communicator_of(ranks), folder); });
                  })
      .def("finished", &Simulation::finished, guarded)
      .def("step", &Simulation::step, guarded)
      .def("step_towards", &Simulation::step_towards, guarded)
      .def("time", &Simulation::time, guarded)
      .def("columns", &Simulation::columns, guarded)
      .def("reading", &Simulation::reading, guarded)
      .def("summary", &Simulation::summary, guarded)
      .def("folder", &Simulation::folder)
      .def("ramp_current", &Simulation::ramp_current, guarded)
      .def("state", &Simulation::state, guarded)
      .def("checkpoint", &Simulation::checkpoint, guarded)
      .def("stop", &Simulation::stop, guarded)
      .def("interrupt", &Simulation::interrupt, guarded)
      .def("sample", [](const Simulation& run, const std::string& field, const std::string& coordinates) {
        std::vector<std::array<double, 3>> points(coordinates.size() / sizeof(points[0]));
        if (!points.empty()) std::memcpy(points.data(), coordinates.data(), points.size() * sizeof(points[0]));
        return buffer_of(alone([&] { return run.sample(field, points); }));
      });
}

void define_results(py::module_& module) {
  module.def("read_table", &table_of);
  module.def("check_summary", [](const fs::path& file) { read_summary(file); });
  module.def("states_in", &states_in);
  py::class_<FieldReader>(module, "FieldReader")
      .def(py::init([](const fs::path& file) { return alone([&] { return std::make_unique<FieldReader>(file); }); }))
      .def("times", &FieldReader::times)
      .def("variables", &FieldReader::variables)
      .def("points", [](const FieldReader& reader) { return buffer_of(alone([&] { return reader.mesh().points; })); })
      .def("blocks",
           [](const FieldReader& reader) {
             std::vector<std::tuple<std::string, int, int>> blocks;
             for (const auto& block : reader.blocks())
               blocks.emplace_back(text::printable(block.name), node_count(block.type), block.size);
             return blocks;
           })
      .def("nodes",
           [](const FieldReader& reader) {
             return of_all_cells(reader, [&](const FieldReader::Slice& slice) { return reader.nodes(slice); });
           })
      .def("values", [](const FieldReader& reader, int step, const std::string& name) {
        return of_all_cells(reader, [&](const FieldReader::Slice& slice) { return reader.values(step, name, slice); });
      });
}

void define_mpi(py::module_& module) {
  module.def("start", [] { alone(Runtime::until_exit); });
  module.def("mpi_library", [] {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> version{};
    int length = 0;
    MPI_Get_library_version(version.data(), &length);
    return std::string(version.data());
  });
  module.def("mpi_world", [] { return (std::uintptr_t)MPI_COMM_WORLD; });  // An address in some MPIs, else a number
}

}  // namespace
}  // namespace volute

PYBIND11_MODULE(_core, module) {
  module.attr("version") = volute::features::version;
  volute::define_errors(module);
  volute::define_simulation(module);
  volute::define_results(module);
  volute::define_mpi(module);
}
