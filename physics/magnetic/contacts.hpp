#pragma once

#include "discretization/fem/cells.hpp"
#include "physics/winding/magnet.hpp"

namespace volute {

/// A cell's share of the contact resistance on each of its sides [Ohm]. Two cells take half of a whole contact each.
/// A half contact is all the resolved cell's, since the bundle holds the other half in its bulk.
struct SideResistances {
  double at[max_sides]{};
};

/// The electrical contacts of each conductor cell.
struct Contacts {
  Contacts() = default;
  Contacts(const Subdomain& subdomain, const Cells& cells, const MagnetLaws& laws);

  /// Brings those that depend on temperature or on |B| up to date.
  void update(const Cells& cells, const SharedLaws& laws, const Vector& rise, const Array<AtPoints>& field) const;

  /// A cell's contacts, with their resistances before their factors. After those of the sides come a bundle's two:
  /// between its turns, and between their tapes.
  struct Varying {
    int cell{};
    ContactLaw nominal[max_sides + 2]{};
  };

  Array<SideResistances> sides;
  Array<double> bundled;  ///< What a bundle's contacts add to its resistivity across the tape [Ohm m]
  Array<Varying> varying;
};

}  // namespace volute
