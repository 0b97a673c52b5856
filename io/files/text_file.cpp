#include "io/files/text_file.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/files/staged_file.hpp"

namespace volute {

void write_text(const std::filesystem::path& path, const std::string& text) {
  StagedFile staged(path);
  staged.write(text);
  staged.commit();
}

std::string read_text(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: cannot be read: {}.", path.string(), std::strerror(errno)));
  if (std::filesystem::is_directory(path)) throw InputError(fmt::format("{}: is a folder, not a file.", path.string()));
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

}  // namespace volute
