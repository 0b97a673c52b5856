// Finds the keys that the translation did not use as they stand, and says why.

#include <algorithm>

#include "io/fiqus/input.hpp"
#include "io/text/strings.hpp"

namespace volute::fiqus {
namespace {

using deck::Node;

struct Unsupported {
  const char* reason;
  std::set<std::string> names;
};

/// Keys that have no counterpart, wherever they stand. One covers all that it holds.
const std::vector<Unsupported>& unsupported_keys() {
  static const std::vector<Unsupported> all{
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

class NoteCollector {
 public:
  explicit NoteCollector(const Input& input) : input_(input) {}

  /// `given` is the note on the nearest parent that has one, and `why_unsupported` the reason of the nearest that has
  /// one.
  void visit(const Node& node, const std::string& parent, const std::string& name, const Note* given,
             const char* why_unsupported) {
    if (!has_value(node)) return;
    if (const auto own = input_.noted.find(&node); own != input_.noted.end()) given = &own->second;
    for (const Unsupported& known : unsupported_keys()) {
      if (known.names.count(name) > 0 && (why_unsupported == nullptr || name != "name")) why_unsupported = known.reason;
    }
    // A list whose entries all have the same outcome is one key.
    const bool whole =
        node.kind == Node::Kind::scalar || (node.kind == Node::Kind::list && !holds(node, given == nullptr));
    if (!whole) {
      const std::string path = deck::child_path(parent, name);
      for (std::size_t i = 0; i < node.children.size(); ++i) {
        const Node& child = node.children[i];
        visit(child, path, node.kind == Node::Kind::map ? text::excerpt(child.name) : std::to_string(i), given,
              why_unsupported);
      }
    } else if (given != nullptr) {
      notes.push_back({given->outcome, given->reason, parent, name});
    } else if (input_.used.count(&node) == 0) {
      notes.push_back({Note::Outcome::dropped,
                       why_unsupported != nullptr ? why_unsupported : "Volute does not know this key here", parent,
                       name});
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

std::vector<Note> Input::all_notes() const {
  NoteCollector collector(*this);
  collector.visit(root, "", "", nullptr, nullptr);
  collector.notes.insert(collector.notes.end(), defaults.begin(), defaults.end());
  std::stable_partition(collector.notes.begin(), collector.notes.end(),
                        [](const Note& note) { return note.outcome == Note::Outcome::approximated; });
  return std::move(collector.notes);
}

}  // namespace volute::fiqus
