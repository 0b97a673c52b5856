#pragma once

#include <functional>
#include <stdexcept>

namespace volute {

/// A run cannot go on, and every rank knows it: exit status 3.
class RunFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs work that may fail on some ranks only, and that does not communicate. If it fails anywhere, every rank throws
/// the first one's fault: an InputError as such, anything else as a RunFailure.
void together(const std::function<void()>& work);

/// The same, for work that the root alone does.
void on_root(const std::function<void()>& work);

}  // namespace volute
