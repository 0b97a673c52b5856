#pragma once

#include "discretization/parallel/halo.hpp"
#include "src/linear/swept/pieces.hpp"

namespace volute {

/// Cuts a matrix that is a sum of the ranks' shares into a tree of pieces. Each rank's share makes some `leaves`, which
/// are joined two by two. Then the ranks are: where two groups of them meet, the first of the second group takes their
/// piece. So no rank has more than one such, and the root has none. `graph` is the share's pattern, with its diagonal.
/// Collective.
PieceTree dissect(const Halo& halo, const Groups<int>& graph, int leaves);

}  // namespace volute
