#include "src/model/resources.hpp"

#include <fstream>
#include <string>

#include <gtest/gtest.h>
#include <unistd.h>

namespace volute {
namespace {

namespace fs = std::filesystem;

/// The kernel's files, for a node with 8192 MB free.
class NodeMemory : public testing::Test {
 protected:
  void SetUp() override { write("proc/meminfo", "MemTotal: 9000000 kB\nMemAvailable: 8000000 kB\n"); }
  void TearDown() override { fs::remove_all(root); }

  void write(const fs::path& file, const std::string& text) const {
    fs::create_directories((root / file).parent_path());
    std::ofstream(root / file) << text;
  }

  const fs::path root = fs::temp_directory_path() / ("volute_node_" + std::to_string(getpid()));
};

TEST_F(NodeMemory, IsWhatIsFreeWithoutALimit) {
  write("proc/self/cgroup", "0::/job\n");
  write("sys/fs/cgroup/job/memory.max", "max\n");
  EXPECT_NEAR(node_memory(root), 8192, 1e-6);
}

TEST_F(NodeMemory, KeepsToAGroupAboveItsOwnLessWhatThatUses) {
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/memory.max", "max\n");
  write("sys/fs/cgroup/job/memory.max", "2000000000\n");
  write("sys/fs/cgroup/job/memory.stat", "anon 500000000\nfile 1400000000\n");
  EXPECT_NEAR(node_memory(root), 1500, 1e-6);
}

// A container sees its own group as the top one, under a name that is the host's.
TEST_F(NodeMemory, KeepsToAContainerOfVersion1) {
  write("proc/self/cgroup", "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n0::/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000000000\n");
  write("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_cache 700000000\ntotal_rss 100000000\n");
  EXPECT_NEAR(node_memory(root), 900, 1e-6);
}

}  // namespace
}  // namespace volute
