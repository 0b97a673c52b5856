#include "io/text/decode.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <optional>
#include <system_error>

#include <fmt/format.h>
#include <iconv.h>

#include "io/files/errors.hpp"
#include "io/text/strings.hpp"

namespace volute::text {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in the encoding `from`.
std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), fmt::format("no converter from {} to {}", from, to));
  }
  std::string result;
  std::array<char, 4096> buffer{};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t in_left = bytes.size();
  bool valid = true;
  while (valid && in_left > 0) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1) || errno == E2BIG;
    result.append(buffer.data(), out);
  }
  iconv_close(converter);
  if (!valid) return std::nullopt;
  return result;
}

bool is_utf8(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; }) ||
         convert(bytes, "UTF-8", "UTF-16LE").has_value();
}

/// UTF-16 or UTF-32, known by its byte-order mark or by the zero bytes of its first ASCII characters; else null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.substr(0, 4) == "\xff\xfe\0\0"sv) return "UTF-32LE";
  if (bytes.substr(0, 4) == "\0\0\xfe\xff"sv) return "UTF-32BE";
  if (bytes.substr(0, 2) == "\xff\xfe") return "UTF-16LE";
  if (bytes.substr(0, 2) == "\xfe\xff") return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

bool is_control(unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r' && c != '\f'; }

}  // namespace

Decoded decode(std::string bytes, const std::string& name) {
  const auto not_text = [&] {
    return InputError(
        name + ": this is not a text file, or its encoding is unknown or damaged. Save it as plain text in UTF-8.");
  };
  Decoded result{std::move(bytes)};
  std::string& text = result.text;
  const auto convert_from = [&](const char* encoding) {
    auto converted = convert(text, encoding);
    if (!converted) throw not_text();
    text = std::move(*converted);
  };

  if (const char* encoding = wide_encoding(text)) convert_from(encoding);
  if (!text.empty() && text.back() == '\x1a') text.pop_back();  // The end-of-file mark of DOS
  if (std::any_of(text.begin(), text.end(), is_control)) throw not_text();
  if (text.compare(0, 3, "\ufeff") == 0) replace_all(text, "\ufeff", "");  // Joined files have several marks
  if (!is_utf8(text)) {
    convert_from("CP1252");
    result.guessed_code_page = true;
  }
  replace_all(text, "\r\n", "\n");
  std::replace(text.begin(), text.end(), '\r', '\n');
  return result;
}

Decoded read_text_file(const std::filesystem::path& file) {
  const std::string name = file.string();
  std::error_code error;
  const auto status = std::filesystem::status(file, error);
  if (status.type() == std::filesystem::file_type::not_found) throw InputError(name + ": there is no such file.");
  if (!error && !std::filesystem::is_regular_file(status)) {
    throw InputError(name + ": this is a folder, pipe or device; expected a file.");
  }
  const auto size = std::filesystem::file_size(file, error);
  if (error) throw InputError(fmt::format("{}: cannot be read: {}.", name, error.message()));
  if (size > (max_file_mib << 20U)) {
    throw InputError(fmt::format("{}: the file has {} bytes; the limit is {} MiB.", name, size, max_file_mib));
  }
  std::ifstream stream(file, std::ios::binary);
  std::string bytes(size, '\0');
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError(name + ": cannot be read. Check its permissions.");
  }
  return decode(std::move(bytes), name);
}

std::string as_utf8(std::string_view bytes) {
  return is_utf8(bytes) ? std::string(bytes) : convert(bytes, "ISO-8859-1").value();
}

}  // namespace volute::text
