#pragma once

#include <dlfcn.h>

namespace volute {

/// Null unless some loaded library has the function.
template <class Function>
Function* loaded(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

}  // namespace volute
