#pragma once

#include "discretization/core/groups.hpp"
#include "src/model/netlist.hpp"

namespace volute {

/// What time and the switches make of a branch.
struct Setting {
  double current{};  ///< That a supply asks for, or that is left in a switch which is opening [A]
  double resistance{};
  bool is_open{};  ///< Of a switch
};

/// By branch: 1 for a diode that conducts, the sign of a supply's voltage if that is at its limit, and else 0.
using Conduction = std::vector<int>;

/// The magnet and the coils, as linear around some currents. Only the impedances of ports that can move count.
struct PortLaws {
  std::vector<double> currents, voltages;
  std::vector<std::vector<double>> impedances;
};

/// A netlist during one step, in which every branch is linear: its current is set, or else its voltage is an emf plus
/// an impedance times its current, plus that of its ports. The unknowns are the currents around loops. It refers to
/// the netlist.
class Network {
 public:
  /// d/dt of a current or a voltage is `rate` times it, plus its `history`. A diode conducts if a current that is set
  /// has no other way, and a supply whose current has none at all is idle, with no voltage.
  Network(const Netlist& netlist, std::vector<Setting> settings, Conduction conduction, double rate = 0,
          BranchValues history = {});

  /// Whether the loops' currents change that of a port, or of a branch.
  [[nodiscard]] const std::vector<bool>& moving_ports() const { return moving_ports_; }
  [[nodiscard]] bool moves_ports() const;
  [[nodiscard]] bool moves(int branch) const;

  /// Of all that is in series with the ports, if there is just one loop; or else 0 [Ohm].
  [[nodiscard]] double series_impedance() const;

  /// Currents that keep to those that are set, and have about these around the loops.
  [[nodiscard]] std::vector<double> currents_near(const std::vector<double>& guess) const;
  /// Those of the solution. Unless ports move, it needs no laws for them.
  [[nodiscard]] std::vector<double> currents(const PortLaws& laws = {}) const;
  [[nodiscard]] std::vector<double> voltages(const std::vector<double>& currents,
                                             const std::vector<double>& of_ports) const;

  /// The sum of impedance times the square of a change of current, without the ports' [W].
  [[nodiscard]] double size_of(const std::vector<double>& change) const;

  [[nodiscard]] const Conduction& conduction() const { return conduction_; }

  /// If a diode or a supply cannot be as a solution has it, changes the worst one, and is true. The step's energy is
  /// convex in each current, so the other way is right for it.
  bool amend(const BranchValues& solution);

  /// Whether the windings and inductors could keep these currents. The diodes that must conduct for that then do.
  bool can_keep(const std::vector<double>& currents);

 private:
  struct Law {
    bool is_set{};
    double current{}, impedance{}, emf{};
  };

  void lay_out();
  void set_laws();
  void conduct(int branch, int sense);
  [[nodiscard]] DisjointSets islands() const;
  /// Turns diodes on, and says whether each island then gives out what it takes in.
  bool balance();
  void idle_stranded_sources();
  void grow_tree();
  /// An ampere through a branch, and back through the tree.
  [[nodiscard]] std::vector<double> loop_of(int branch) const;
  [[nodiscard]] double voltage_of(int branch, double current, const std::vector<double>& of_ports) const;

  const Netlist& netlist_;
  std::vector<Setting> settings_;
  Conduction conduction_;
  double rate_;
  BranchValues history_;
  std::vector<int> changes_;  ///< By branch, how often amend has changed it
  int newest_ = -1;           ///< The branch that it changed last

  std::vector<Law> laws_;
  std::vector<int> roots_;                    ///< By node, the first of its island
  std::vector<std::vector<double>> to_root_;  ///< By node, the currents of an ampere that goes there through the tree
  std::vector<int> links_;                    ///< The branches that close loops
  std::vector<std::vector<double>> loops_;
  std::vector<double> forced_;  ///< The currents with none in those
  std::vector<bool> moving_ports_;
};

}  // namespace volute
