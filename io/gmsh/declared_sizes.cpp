#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include <fmt/format.h>

#include "io/files/errors.hpp"
#include "io/files/mesh_limits.hpp"
#include "io/gmsh/checked_copy.hpp"

namespace volute {
namespace {

constexpr int int_bytes = 4, size_bytes = 8;

/// The nodes of each type of element, up to the second order.
constexpr std::array<std::uint64_t, 20> element_nodes{0, 2,  3,  4,  4,  8, 6, 5,  3,  6,
                                                      9, 10, 27, 18, 14, 1, 8, 20, 15, 13};

/// A section's numbers in turn. What is missing, or is no count, reads as 0.
class Numbers {
 public:
  Numbers(std::string_view rest, bool binary) : rest_(rest), binary_(binary) {}

  [[nodiscard]] bool ended() const { return rest_.empty(); }

  std::uint64_t next(std::size_t bytes) {
    std::uint64_t value = 0;
    const std::string_view item = take(bytes);
    if (binary_) item.copy(reinterpret_cast<char*>(&value), item.size());
    if (!binary_) std::from_chars(item.data(), item.data() + item.size(), value);
    return value;
  }

  void skip(std::uint64_t count, std::size_t bytes) {
    for (; count > 0 && !ended(); --count) take(bytes);
  }

 private:
  std::string_view take(std::size_t bytes) {
    const auto is_space = [](char c) { return c == ' ' || c == '\n' || c == '\t'; };
    if (!binary_) {
      rest_.remove_prefix(std::find_if_not(rest_.begin(), rest_.end(), is_space) - rest_.begin());
      bytes = std::find_if(rest_.begin(), rest_.end(), is_space) - rest_.begin();
    }
    const std::string_view item = rest_.substr(0, bytes);
    rest_.remove_prefix(item.size());
    return item;
  }

  std::string_view rest_;
  bool binary_;
};

void check_section(std::string_view file, bool binary, bool of_nodes, const std::string& name) {
  const std::string_view title = of_nodes ? "\n$Nodes\n" : "\n$Elements\n", what = of_nodes ? "nodes" : "elements";
  const auto checked = [&](std::uint64_t count) {
    if (count > max_mesh_items)
      throw InputError(fmt::format("{}: declares {} {}; the limit is {}.", name, count, what, max_mesh_items));
    if (count > file.size())
      throw InputError(fmt::format("{}: is damaged: it declares {} {}, which its {} bytes cannot hold.", name, count,
                                   what, file.size()));
    return count;
  };
  const std::size_t start = file.find(title);
  if (start == std::string_view::npos) return;
  const std::string_view format = file.substr(0, 16), rest = file.substr(start + title.size());
  if (format.find("\n2") != std::string_view::npos) checked(Numbers(rest, false).next(0));
  if (format != "$MeshFormat\n4.1 ") return;
  // A binary file goes on with the size of its counts, and a 1 in its byte order.
  if (binary && file.substr(16, 5) != "1 8\n\1") return;

  Numbers numbers(rest, binary);
  const std::uint64_t blocks = numbers.next(size_bytes);
  checked(numbers.next(size_bytes));
  numbers.skip(2, size_bytes);
  for (std::uint64_t block = 0; block < blocks && !numbers.ended(); ++block) {
    const std::uint64_t dimension = numbers.next(int_bytes);
    numbers.skip(1, int_bytes);
    const std::uint64_t kind = numbers.next(int_bytes);  // Whether nodes are parametric, or the elements' type
    const std::uint64_t count = checked(numbers.next(size_bytes));
    if (kind >= element_nodes.size()) return;
    numbers.skip(count * (1 + (of_nodes ? 3 + (kind > 0 ? dimension : 0) : element_nodes[kind])), size_bytes);
  }
}

}  // namespace

void check_declared_sizes(std::string_view file, bool binary, const std::string& name) {
  for (const bool of_nodes : {true, false}) check_section(file, binary, of_nodes, name);
}

MshOutline outline_of(std::string_view file, bool binary) {
  const auto after = [&](std::string_view title) {
    const std::size_t start = file.find(title);
    return start == std::string_view::npos ? std::string_view() : file.substr(start + title.size());
  };
  const std::string_view names = after("\n$PhysicalNames\n");
  const bool format_2 = file.substr(0, 16).find("\n2") != std::string_view::npos;
  return {format_2, names.substr(0, names.find("\n$End")).find("\n3 ") != std::string_view::npos,
          Numbers(after("\n$PartitionedEntities\n"), binary).next(int_bytes)};
}

}  // namespace volute
