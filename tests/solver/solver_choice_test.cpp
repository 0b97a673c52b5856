#include "src/model/solver_choice.hpp"

#include <gtest/gtest.h>

#include "io/files/errors.hpp"

namespace volute {
namespace {

using Library = DirectLibrary;

const std::vector<Library> all{Library::cholmod, Library::mumps, Library::superlu_dist, Library::klu2};
constexpr ProblemSize tiny{3e3, 1e3}, large{1e6, 3e5};
constexpr double ample = 1e9;

std::string automatic(ProblemSize size, int sectors, const Resources& resources,
                      const std::vector<Library>& libraries = all) {
  const LinearMethod method = choose_linear_method({}, size, sectors, resources, libraries);
  return (method.fourier ? "fourier over " : "") + name_of({false, method.library}) +
         (method.in_pieces ? " in pieces" : "");
}

template <class Work>
std::string refusal(const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(SolverChoice, GoesBySizeAndRanks) {
  EXPECT_EQ(automatic(tiny, 40, {1, ample, ample}), "cholmod");
  EXPECT_EQ(automatic(large, 40, {1, ample, ample}), "fourier over cholmod");
  EXPECT_EQ(automatic(large, 40, {64, ample, ample}), "fourier over cholmod");
  EXPECT_EQ(automatic(large, 0, {1, ample, ample}), "cholmod");
  EXPECT_EQ(automatic(large, 7, {2, ample, ample}), "cholmod in pieces");
  EXPECT_EQ(automatic(large, 12, {1, ample, ample}), "cholmod in pieces");
  EXPECT_EQ(automatic(large, 13, {1, ample, ample}), "fourier over cholmod");
  EXPECT_EQ(automatic(large, 12, {8, ample, ample}), "fourier over cholmod");
  EXPECT_EQ(automatic(tiny, 0, {8, ample, ample}), "cholmod");
  EXPECT_EQ(automatic(large, 7, {8, ample, ample}), "superlu_dist");
}

TEST(SolverChoice, SpreadsWhatNoNodeHoldsAndFallsBackToASmallerFactor) {
  const double enough = expected_memory(large, {false, Library::cholmod}, 2);
  EXPECT_EQ(automatic(large, 0, {2, ample, enough / 4}), "superlu_dist");
  const double for_mumps = expected_memory(large, {false, Library::mumps}, 8);
  EXPECT_EQ(automatic(large, 0, {8, for_mumps, ample}), "mumps");
  const double for_superlu = expected_memory(large, {false, Library::superlu_dist}, 8);
  EXPECT_EQ(automatic(large, 0, {8, for_superlu - 1, ample}, {Library::superlu_dist, Library::cholmod}), "cholmod");
  EXPECT_FALSE(fits(large, {false, Library::cholmod}, {2, ample, enough / 4}));
  EXPECT_TRUE(fits(large, {false, Library::mumps}, {2, ample, enough / 4}));
}

TEST(SolverChoice, UsesOnlyTheLibrariesThatAreThere) {
  const std::vector<Library> few{Library::superlu_dist, Library::klu2};
  EXPECT_EQ(automatic(tiny, 40, {1, ample, ample}, few), "fourier over superlu_dist");
  EXPECT_EQ(automatic(large, 40, {2, ample, ample}, {Library::mumps, Library::superlu_dist}),
            "fourier over superlu_dist");
  EXPECT_EQ(automatic(large, 0, {8, ample, ample}, {Library::klu2}), "klu2");
  deck::Deck deck;
  deck.linear_solver = deck::LinearSolver::mumps;
  const std::string message = refusal([&] { choose_linear_method(deck, tiny, 40, {1, ample, ample}, few); });
  EXPECT_NE(message.find("solver.linear: this Volute was built without mumps"), std::string::npos) << message;
  EXPECT_NE(message.find("superlu_dist, klu2"), std::string::npos) << message;
}

TEST(SolverChoice, RefusalNamesWhatWouldHelp) {
  deck::Deck deck;
  deck.linear_solver = deck::LinearSolver::cholmod;
  const auto message = [&](const Resources& resources) {
    return refusal([&] { check_fit(deck, large, {false, Library::cholmod}, resources); });
  };
  EXPECT_EQ(message({2, ample, ample}), "");
  EXPECT_NE(message({2, ample, 1e3}).find("on one node"), std::string::npos);
  for (const char* key : {"mesh.azimuthal", "mesh.axial", "model.effective_turns", "solver.linear"})
    EXPECT_NE(message({2, 1e3, 1e3}).find(key), std::string::npos) << key;
}

}  // namespace
}  // namespace volute
