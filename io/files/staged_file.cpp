#include "io/files/staged_file.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

namespace volute {

namespace fs = std::filesystem;

StagedFile::StagedFile(const fs::path& target) : name_(target.string()) {
  std::error_code error;
  // A rename would replace a device or a link, rather than write through it.
  if (fs::exists(target, error) && !fs::is_regular_file(target, error))
    throw std::runtime_error(fmt::format("cannot write {}: it is not a regular file", target.string()));
  target_ = fs::weakly_canonical(target, error);
  if (error) throw std::runtime_error(fmt::format("cannot write {}: {}", target.string(), error.message()));
  temporary_ = fmt::format("{}.{}.partial", target_.string(), getpid());
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void StagedFile::write(const std::string& bytes) const {
  std::ofstream file(temporary_, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) throw std::runtime_error(fmt::format("cannot write {}: {}", name_, std::strerror(errno)));
}

void StagedFile::commit() {
  std::error_code error;
  fs::rename(temporary_, target_, error);
  if (error) throw std::runtime_error(fmt::format("cannot write {}: {}", target_.string(), error.message()));
}

}  // namespace volute
