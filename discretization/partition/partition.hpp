#pragma once

#include <vector>

#include "discretization/partition/mesh_fields.hpp"

namespace volute {

/// Shares cells and unknowns out among ranks, keeping rings whole. It refers to its arguments.
class Partition {
 public:
  Partition(const Topology& topology, const MagneticNumbering& magnetic, const ThermalNumbering& thermal, int ranks);

  [[nodiscard]] Subdomain subdomain(int rank) const;

 private:
  /// A field's unknowns, renumbered by owner and then by ring.
  struct Ownership {
    Ownership() = default;
    Ownership(const FieldNumbering& field, std::vector<int> owner, int ranks);

    /// Lists a rank's unknowns, and rewrites `uses` from the field's own numbers to places in that list.
    [[nodiscard]] Unknowns localise(int rank, const std::vector<int*>& uses) const;

    std::vector<int> global;                     ///< By the field's own number
    std::vector<int> numbers;                    ///< The inverse
    std::vector<RingSlot> slots;                 ///< By global index
    std::vector<int> coarse;                     ///< By global index
    std::vector<int> first_unknown, first_ring;  ///< By rank, and one more
  };

  void add_links(const CellRecord& record, std::vector<ContactLink>& links) const;

  const Topology& topology_;
  const MagneticNumbering& magnetic_;
  const ThermalNumbering& thermal_;
  std::vector<Vec3> port_centres_;
  FieldSites sites_;
  Groups<int> cells_;  ///< By rank
  Ownership magnetic_owners_, thermal_owners_;
};

}  // namespace volute
