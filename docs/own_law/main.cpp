// Volute with one more law, which a deck chooses as tape.superconductor.law: my_kim.
#include <algorithm>

#include <volute/volute.hpp>

int main(int argc, char** argv) {
  volute::add_critical_current_law("my_kim", [](const volute::TapeConditions& at) {
    constexpr double critical_temperature = 90, halving_field = 0.2;  // [K], [T]
    return std::max(1 - at.temperature / critical_temperature, 0.0) / (1 + at.field / halving_field);
  });
  return volute::run_command_line(argc, argv);
}
