#pragma once

namespace volute {

/// Identical circular pancakes in series on one axis. The estimates below need no mesh: they take the current as
/// uniform over each pancake's section, in free space.
struct StackShape {
  int pancakes;
  int turns;            ///< Of each pancake
  double inner_radius;  ///< [m]
  double thickness;     ///< Of one turn [m]
  double width;         ///< Of the tape [m]
  double gap;           ///< Between pancakes [m]
};

/// Self-inductance of the whole stack [H].
double inductance(const StackShape& shape);

/// Axial field at the stack's centre [T/A].
double central_field_per_ampere(const StackShape& shape);

/// Resistance of all turn-to-turn contacts in series [Ohm], for a contact resistance in Ohm m^2.
double radial_resistance(const StackShape& shape, double contact_resistance);

/// The largest |B| on the winding [T]. The background is axial; a positive current adds to a positive one in the bore.
double peak_field(const StackShape& shape, double current, double background_field);

}  // namespace volute
