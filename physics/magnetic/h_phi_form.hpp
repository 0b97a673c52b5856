#pragma once

#include "discretization/fem/element_graph.hpp"
#include "physics/magnetic/conductors.hpp"

namespace volute {

/// d/dt of H [A/s], and of the background along z [T/s].
struct FieldRate {
  MagneticField h;
  double background{};
};

/// The magnetic weak form: equation (1) in section 2 of the paper, with a background field. For all test functions H',
///
///     (mu0 dH/dt, H')  +  (dA0/dt, curl H')  +  (E(J), curl H')  +  <R n.J, n.curl H'>  =  the sum of V I' over ports
///       induction           background            conductors           contacts
///
/// where J = curl H, A0 = B0 x r / 2, and I' is the current that H' sends in at a port of voltage V. The unknowns'
/// functions send none, and their rows are the residual. A port's cut sends 1 A, and its row is that port's reaction.
///
/// A lumped coil adds its potential to A0. Its reaction is the rate of change of its flux.
///
/// E(J) is taken on the conductors' tangents. All results are one rank's share, ghost rows included.
struct HPhiForm {
  /// With `regular_too`, it can give the Jacobian of the regular cells alone.
  HPhiForm(const Subdomain& subdomain, const Conductors& laws, bool regular_too);

  /// Fills in the residual [V], and returns the ports' reactions [V]. Renews `tangents` and `voltages`.
  std::vector<double> residual(const MagneticField& h, const FieldRate& rate, const Vector& result) const;

  /// In place of the laws, gives each mode of each conductor cell a spring of `stiffness` [H], which pulls it to its
  /// current among `targets`. With a rate of 1, the residual is then the gradient of the springs' and the field's
  /// energy.
  void residual_of_fit(const MagneticField& h, const Vector& targets, double stiffness, const Vector& result) const;

  /// What the residual and the reactions gain for a change of H, when dH/dt gains `rate` times that. It leaves the gain
  /// in `voltages`.
  std::vector<double> jacobian_times(const MagneticField& change, double rate, const Vector& result) const;

  /// The same as a matrix of the unknowns, on the graph's pattern [Ohm].
  void jacobian(double rate, bool regular_only, const Vector& values) const;

  /// (mu0 H, H) / 2 [J].
  [[nodiscard]] double energy(const MagneticField& field) const;

  /// What the coils add to that: their own, and that between them and the conductors [J].
  [[nodiscard]] double energy_of_coils(const MagneticField& h) const;

  /// With the mesh's own ports alone. It shares the memory.
  [[nodiscard]] MagneticField without_coils(MagneticField h) const {
    h.port_currents = Kokkos::subview(h.port_currents, Kokkos::make_pair(0, conductors.coils.first_port));
    return h;
  }

  /// Of all currents along z, which is (A0, curl H) for a B0 of 1 T [A m^2].
  [[nodiscard]] double moment(const MagneticField& h) const;

  /// d voltages / d currents of a cell's modes [Ohm].
  struct Tangent {
    Modes row[max_sides];
  };

  /// A row for each port.
  using PortRows = Kokkos::View<double**, Kokkos::LayoutRight, Space>;

  /// (mu0 H, H') between unknowns, between a port's cut and an unknown, and between cuts [H].
  struct Inductance {
    Vector matrix, regular_matrix;
    PortRows of_unknowns, of_ports;
  };

  /// A port's current on its way through a cell.
  struct PortPath {
    int cell{};
    CurrentPath path;
  };

  Conductors conductors;
  ElementGraph graph;  ///< Of all cells. Its uses are the conductors' paths
  Inductance inductance;
  MagneticField linkage;  ///< (A0, curl H') of each unknown's function and each cut, for 1 T [m^2]
  Array<PortPath> port_paths;
  Array<Tangent> tangents;
  Array<Modes> voltages;  ///< The last two terms, tested with each mode of a cell [V]
};

}  // namespace volute
