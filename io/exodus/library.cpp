#include "io/exodus/library.hpp"

#include <utility>

#include <exodusII.h>

namespace volute::exodus {

int Handle::close() { return id_ < 0 ? 0 : ex_close(std::exchange(id_, -1)); }

NameList::NameList(std::size_t count) : text_(count * (max_name_length + 1)), names_(count) {
  for (std::size_t i = 0; i < count; ++i) names_[i] = &text_[i * (max_name_length + 1)];
}

NameList::NameList(const std::vector<std::string>& names) : NameList(names.size()) {
  for (std::size_t i = 0; i < names.size(); ++i) names[i].copy(names_[i], max_name_length);
}

std::string last_error() {
  const char* message = nullptr;
  const char* function = nullptr;
  int code = 0;
  ex_get_err(&message, &function, &code);
  // The code is the system's or netCDF's, except for Exodus's own, which lie beyond 1000 in size.
  const bool is_foreign = code != 0 && code > -1000 && code < 1000;
  return is_foreign ? nc_strerror(code) : message;
}

}  // namespace volute::exodus
