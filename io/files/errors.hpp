// Installed as <volute/errors.hpp>. It is then found by two paths, so it has a guard.
#ifndef VOLUTE_ERRORS_HPP
#define VOLUTE_ERRORS_HPP

#include <stdexcept>

namespace volute {

/// A fault in what the user gave us: exit status 2. The message is complete, and is printed as it stands.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A run cannot go on, and every rank knows it: exit status 3.
class RunFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace volute

#endif
