#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace volute::text {

constexpr std::size_t max_file_mib = 128;

struct Decoded {
  std::string text;          ///< UTF-8, with "\n" line ends and no byte-order mark
  bool guessed_code_page{};  ///< The bytes were not Unicode, and were taken for Windows-1252
};

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. Throws InputError, naming `name`, for what is not text.
Decoded decode(std::string bytes, const std::string& name);

/// Reads and decodes a file. Throws InputError if it is missing, unreadable, too large or not text.
Decoded read_text_file(const std::filesystem::path& file);

/// Valid UTF-8 as it stands; anything else as if it were Latin-1.
std::string as_utf8(std::string_view bytes);

}  // namespace volute::text
