#include "src/process/memory_pages.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "discretization/core/host_threads.hpp"

namespace volute {
namespace {

constexpr std::size_t huge_page = 2 << 20;  // Bytes

/// The private mappings that have no file and are mostly in use, as start and length. A thread's stack or a library's
/// spare buffer is not, and would only take more memory.
std::vector<std::pair<char*, std::size_t>> large_arrays() {
  std::vector<std::pair<char*, std::size_t>> arrays;
  std::ifstream mappings("/proc/self/smaps");
  void *start = nullptr, *end = nullptr;
  bool anonymous = false;
  for (std::string line; std::getline(mappings, line);) {
    void *from = nullptr, *to = nullptr;
    std::size_t kibibytes = 0;
    if (std::sscanf(line.c_str(), "%p-%p", &from, &to) == 2) {
      start = from;
      end = to;
      anonymous = line.find(" rw-p 00000000 00:00 0") != std::string::npos;
    } else if (anonymous && std::sscanf(line.c_str(), "Rss: %zu", &kibibytes) == 1) {
      const std::size_t length = static_cast<char*>(end) - static_cast<char*>(start);
      if (length >= 2 * huge_page && 1024 * kibibytes >= length / 4 * 3)
        arrays.emplace_back(static_cast<char*>(start), length);
    }
  }
  return arrays;
}

}  // namespace

double resident_memory() {
  double size = 0, pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

void release_freed_pages() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void use_huge_pages() {
#ifdef MADV_HUGEPAGE
  constexpr int collapse_now = 25;  // MADV_COLLAPSE, from Linux 6.1. Earlier kernels get there in their own time
  constexpr std::size_t share = 16 * huge_page;  // For a thread, since the pages are copied
  std::vector<std::pair<char*, std::size_t>> shares;
  for (const auto& [start, length] : large_arrays()) {
    if (madvise(start, length, MADV_HUGEPAGE) != 0) continue;
    for (char* from = start; from < start + length; from += shares.back().second)
      shares.emplace_back(
          from, std::min<std::size_t>(share - reinterpret_cast<std::uintptr_t>(from) % share, start + length - from));
  }
  for_each_on_host(static_cast<int>(shares.size()),
                   [&](int k) { madvise(shares[k].first, shares[k].second, collapse_now); });
#endif
}

}  // namespace volute
