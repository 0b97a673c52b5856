#pragma once

#include <map>
#include <string>

namespace volute {

/// What ends the --help of a command, or of "volute" itself.
inline std::string examples_of(const std::string& command) {
  static const std::map<std::string, const char*> examples{{"volute", R"(
  volute init coil.yaml                 # write a deck to start from
  volute check coil.yaml                # validate it, and describe the magnet
  volute run coil.yaml -o results/coil  # simulate it; then open report.html there
  volute run --help                     # the options and examples of one command)"},
                                                           {"run", R"(
  volute run coil.yaml
  volute run coil.yaml -o results/long --set magnet.turns=30 --set 'time.end=1 min'
  volute run coil.yaml -o results/coil --resume
  volute run coil.yaml -o results/later --from results/coil --set 'time.end=1 min'
  mpirun -n 4 volute run coil.yaml)"},
                                                           {"check", R"(
  volute check coil.yaml
  volute check coil.yaml --json
  volute check coil.yaml --set 'magnet.inner_radius=30 mm')"},
                                                           {"mesh", R"(
  volute mesh coil.yaml -o coil.e
  volute mesh coil.yaml -o fine.e --set mesh.azimuthal=80)"},
                                                           {"compare", R"(
  volute compare results/fine results/coil
  volute compare results/fine results/coil --json -o overlay.html)"},
                                                           {"study", R"(
  volute study coil.yaml --converge
  volute study coil.yaml --vary model.turns_per_bundle=10,5,2
  volute study coil.yaml --vary magnet.turns=20,30 --vary 'tape.width=4 mm,6 mm' --show least_margin.value
  volute study coil.yaml --vary mesh.axial=3,5,9 -o results/axial --json
  volute study coil.yaml --set time.stop_at_temperature=90 --bisect source.current.1.1=50,500 --within 5%)"},
                                                           {"fit", R"(
  volute fit coil.yaml --measured log.csv --vary magnet.contact.resistance
  volute fit coil.yaml --measured 'central_field_T={file: log.csv, column: 2}' --vary magnet.turns -o results/turns)"},
                                                           {"tape", R"(
  volute tape coil.yaml
  volute tape coil.yaml -o tape.html)"},
                                                           {"report", R"(
  volute report results/coil)"},
                                                           {"init", R"(
  volute init
  volute init insert.yaml)"},
                                                           {"import-fiqus", R"(
  volute import-fiqus pancake_fiqus.yaml -o pancake.yaml
  volute import-fiqus pancake_fiqus.yaml > pancake.yaml 2> differences.txt)"},
                                                           {"keys", R"(
  volute keys | grep -i cryocooler)"},
                                                           {"schema", R"(
  volute schema > volute.schema.json)"}};
  const auto found = examples.find(command);
  return found == examples.end() ? "" : std::string("Examples:") + found->second;
}

}  // namespace volute
