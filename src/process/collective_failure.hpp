#pragma once

#include <functional>

#include "discretization/parallel/communicator.hpp"
#include "io/files/errors.hpp"

namespace volute {

/// For the user.
std::string message_of(const std::exception& error);

/// Runs work that may fail on some ranks only, and that does not communicate. If it fails anywhere, every rank throws
/// the first one's fault: an InputError as such, anything else as a RunFailure.
void on_each(const Communicator& ranks, const std::function<void()>& work);

/// The same, for work that the root alone does.
void on_root(const Communicator& ranks, const std::function<void()>& work);

}  // namespace volute
