#include "discretization/partition/graph_tools.hpp"

#include <atomic>
#include <csignal>
#include <thread>

#include <gtest/gtest.h>
#include <unistd.h>

#include "discretization/partition/termination_hold.hpp"
#include "tests/support/grids.hpp"

namespace volute::test {
namespace {

std::atomic<int> requests{0};

void note_request(int /*number*/) { ++requests; }

/// Another thread, which would take the signal if it could, sends SIGTERM as soon as METIS has put its handler in.
template <class Work>
void expect_sigterm_to_wait(const Work& work) {
  const std::vector<int> undisturbed = work();
  struct sigaction ours {
  }, before{}, after{};
  ours.sa_handler = note_request;
  ours.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &ours, &before);
  TerminationHold::reach_all_threads();
  requests = 0;
  std::atomic<bool> sent{false}, done{false};
  std::thread sender([&] {
    for (struct sigaction now = ours; !done && !sent; sigaction(SIGTERM, nullptr, &now)) {
      if (now.sa_handler != note_request) sent = kill(getpid(), SIGTERM) == 0;
    }
  });
  for (int attempt = 0; attempt < 50 && !sent; ++attempt) EXPECT_EQ(work(), undisturbed);
  done = true;
  sender.join();
  sigaction(SIGTERM, &before, &after);
  if (!sent) GTEST_SKIP() << "this METIS leaves SIGTERM alone";
  EXPECT_EQ(requests, 1);
  EXPECT_EQ(after.sa_handler, note_request);
  EXPECT_NE(after.sa_flags & SA_RESTART, 0);
}

TEST(Metis, OrdersAGraphBeforeASigtermArrives) {
  const Groups<int> graph = cubic_grid(20);
  expect_sigterm_to_wait([&] { return nested_dissection(graph); });
}

TEST(Metis, PartitionsAGraphBeforeASigtermArrives) {
  const Groups<int> graph = cubic_grid(30);
  const std::vector<std::array<int, 2>> weights(graph.size(), {1, 1});
  expect_sigterm_to_wait([&] { return partition_graph(graph, weights, 16); });
}

}  // namespace
}  // namespace volute::test
