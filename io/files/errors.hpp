#pragma once

#include <stdexcept>

namespace volute {

/// A fault in what the user gave us: exit status 2. The message is complete, and is printed as it stands.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace volute
