#pragma once

#include "discretization/parallel/communicator.hpp"

namespace volute {

/// From now on SIGINT and SIGTERM ask the run to stop, and SIGUSR1 asks for a checkpoint. A second request to stop ends
/// the program at once.
void catch_signals();

enum class Request { none, checkpoint, stop };

/// The strongest that any rank has had. One for a checkpoint is given once. Collective.
Request take_request(const Communicator& ranks);

}  // namespace volute
