#include "io/exodus/library.hpp"

#include <cstdio>
#include <cstdlib>
#include <map>
#include <utility>

#include <exodusII.h>
#include <fcntl.h>
#include <unistd.h>

namespace volute::exodus {

MutedStderr::MutedStderr() : saved_(dup(STDERR_FILENO)) {
  if (saved_ < 0) return;
  std::fflush(stderr);
  const int sink = open("/dev/null", O_WRONLY);
  dup2(sink, STDERR_FILENO);
  close(sink);
}

MutedStderr::~MutedStderr() {
  if (saved_ < 0) return;
  std::fflush(stderr);
  dup2(saved_, STDERR_FILENO);
  close(saved_);
}

int Handle::open(const std::filesystem::path& path, int mode) {
  int memory_word = sizeof(double), file_word = 0;
  float version = 0;
  ex_opts(0);
  // Canonical, because netCDF takes some relative names for URLs.
  return id_ = ex_open(std::filesystem::canonical(path).c_str(), mode, &memory_word, &file_word, &version);
}

int Handle::close() { return id_ < 0 ? 0 : ex_close(std::exchange(id_, -1)); }

NameList::NameList(std::size_t count) : text_(count * (max_name_length + 1)), names_(count) {
  for (std::size_t i = 0; i < count; ++i) names_[i] = &text_[i * (max_name_length + 1)];
}

NameList::NameList(const std::vector<std::string>& names) : NameList(names.size()) {
  for (std::size_t i = 0; i < names.size(); ++i) names[i].copy(names_[i], max_name_length);
}

int create_classic(const std::filesystem::path& path) {
  // No flag overrules these variables.
  std::map<std::string, std::string> hidden;
  for (const char* name : {"EXODUS_NETCDF4", "EXODUS_NETCDF5"}) {
    const char* const value = std::getenv(name);
    if (value == nullptr) continue;
    hidden[name] = value;
    unsetenv(name);
  }
  int memory_word = sizeof(double), file_word = sizeof(double);
  const int id =
      ex_create(std::filesystem::absolute(path).c_str(), EX_CLOBBER | EX_LARGE_MODEL, &memory_word, &file_word);
  for (const auto& [name, value] : hidden) setenv(name.c_str(), value.c_str(), 1);
  return id;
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
