// Finds the keys that the translation did not use as they stand, and says why.

#include <algorithm>

#include "io/fiqus/input.hpp"
#include "io/text/strings.hpp"

namespace volute::fiqus {
namespace {

using deck::Node;

struct Habit {
  const char* reason;
  std::set<std::string> names;
};

/// Keys that have no counterpart, wherever they stand. One covers all that it holds.
const std::vector<Habit>& habits() {
  static const std::vector<Habit> all{
      {"Volute feeds the tape's ends straight from the rings, with no notch", {"transitionNotch"}},
      {"Volute puts its own boundary far out; see mesh.air",
       {"radius", "sideLength", "shellTransformation", "shellTransformationMultiplier"}},
      {"Volute's power law needs no bounds", {"minimumPossibleResistivity", "maximumPossibleResistivity"}},
      {"Volute stops only at time.end or time.stop_at_temperature",
       {"stopSimulationAtCurrent", "stopSimulationWaitingTime", "stopWhenWindingTemperatureReaches"}},
      {"Volute's switches are ideal, and act at once",
       {"ResistanceEnergyExtractionOpenSwitch", "ResistanceEnergyExtractionClosedSwitch", "ResistanceCrowbarOpenSwitch",
        "TurnOffDeltaTimePowerSupply"}},
      {"Volute has no such circuit element", {"power_supply", "quench_protection", "circuit"}},
      {"Pancake3D does not use it", {"conductors"}},
      {"to go on from another run, use volute run --from", {"initFromPrevious"}},
      {"Volute controls its own steps and iterations; see time.tolerance",
       {"nonlinearSolver", "tolerances", "initialStep", "minimumStep", "integrationMethod", "extrapolationOrder",
        "petscCommands", "isothermalInAxialDirection"}},
      {"Volute makes its own kind of mesh",
       {"minimumElementSize", "maximumElementSize", "radialNumberOfElementsPerTurn", "elementType", "structured",
        "pyramidalElementSize", "radialElementSize", "computeCohomologyForInsulating", "numberOfVolumesPerTurn",
        "avoidThinPrisms", "dimensionTolerance", "generateGapAirWithFragment", "numberOfThinShellElements"}},
      {"Volute names the parts of its mesh itself",
       {"name", "firstName", "lastName", "cutName", "shellVolumeName", "pancakeBoundaryName",
        "contactLayerBoundaryName"}},
      {"report.html has plots of its own", {"magneticFieldOnCutPlane", "arcLengthPlots", "turnPerTurnPlots"}},
      {"it only tells FiQuS how to run",
       {"run", "proTemplate", "noOfMPITasks", "conductorWrite", "input_file_path",
        "printPostProQuantitiesDuringResolution"}}};
  return all;
}

bool has_value(const Node& node) {
  return node.kind == Node::Kind::scalar || std::any_of(node.children.begin(), node.children.end(), has_value);
}

class Auditor {
 public:
  explicit Auditor(const Input& input) : input_(input) {}

  /// `given` is the note on the nearest parent that has one, and `habit` the reason of the nearest that has one.
  void visit(const Node& node, const std::string& parent, const std::string& name, const Note* given,
             const char* habit) {
    if (!has_value(node)) return;
    if (const auto own = input_.noted.find(&node); own != input_.noted.end()) given = &own->second;
    for (const Habit& known : habits()) {
      if (known.names.count(name) > 0 && (habit == nullptr || name != "name")) habit = known.reason;
    }
    // A list whose entries all fare alike is one key.
    const bool whole =
        node.kind == Node::Kind::scalar || (node.kind == Node::Kind::list && !holds(node, given == nullptr));
    if (!whole) {
      const std::string path = parent.empty() ? name : parent + "." + name;
      for (std::size_t i = 0; i < node.children.size(); ++i) {
        const Node& child = node.children[i];
        visit(child, path, node.kind == Node::Kind::map ? text::excerpt(child.name) : std::to_string(i), given, habit);
      }
    } else if (given != nullptr) {
      notes.push_back({given->fate, given->reason, parent, name});
    } else if (input_.used.count(&node) == 0) {
      notes.push_back(
          {Note::Fate::dropped, habit != nullptr ? habit : "Volute does not know this key here", parent, name});
    }
  }

  std::vector<Note> notes;

 private:
  /// Whether anything inside has a note, or with `or_used` was used.
  [[nodiscard]] bool holds(const Node& node, bool or_used) const {
    return std::any_of(node.children.begin(), node.children.end(), [&](const Node& child) {
      return input_.noted.count(&child) > 0 || (or_used && input_.used.count(&child) > 0) || holds(child, or_used);
    });
  }

  const Input& input_;
};

}  // namespace

std::vector<Note> Input::account() const {
  Auditor auditor(*this);
  auditor.visit(root, "", "", nullptr, nullptr);
  auditor.notes.insert(auditor.notes.end(), defaults.begin(), defaults.end());
  std::stable_partition(auditor.notes.begin(), auditor.notes.end(),
                        [](const Note& note) { return note.fate == Note::Fate::approximated; });
  return std::move(auditor.notes);
}

}  // namespace volute::fiqus
