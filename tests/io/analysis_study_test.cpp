#include <cmath>

#include <gtest/gtest.h>

#include "io/analysis/formats.hpp"
#include "io/analysis/study_folder.hpp"
#include "io/analysis/variation.hpp"
#include "io/files/errors.hpp"

namespace volute::analysis {
namespace {

using Values = std::vector<std::string>;

TEST(Variation, SplitsAsAFlowListDoes) {
  EXPECT_EQ(parse_variation(" a.b =1").key, "a.b");
  EXPECT_EQ(parse_variation("k=1, 2 mm ,3,").values, (Values{"1", "2 mm", "3"}));
  EXPECT_EQ(parse_variation("k=[[0,0],[1,2]],{a: 1, b: ']'}").values, (Values{"[[0,0],[1,2]]", "{a: 1, b: ']'}"}));
  EXPECT_EQ(parse_variation(R"(k="a\",b",'c'',d',Bob's,x=y)").values,
            (Values{R"("a\",b")", "'c'',d'", "Bob's", "x=y"}));
}

TEST(Variation, RefusesWhatIsMalformed) {
  for (const char* argument : {"", "k", "=1", "k=", "k=1,,2", "k=[1,2", "k=1]", "k=[1}", "k='a,b", "k=1,1"})
    EXPECT_THROW(parse_variation(argument), InputError) << argument;
}

TEST(ErrorEstimate, ExtrapolatesUpwardInUnevenRatios) {
  const auto result = [](double n) { return 3 - 5 / (n * n); };
  const ErrorEstimate estimate = estimate_error({{"2", 99}, {"5", result(5)}, {"6", result(6)}, {"26", result(26)}});
  EXPECT_EQ(estimate.method, "richardson");
  EXPECT_NEAR(estimate.order.value_or(0), 2, 1e-9);
  EXPECT_NEAR(estimate.limit.value_or(0), 3, 1e-9);
  EXPECT_NEAR(estimate.error.value_or(0), 3 / result(26) - 1, 1e-9);
}

TEST(ErrorEstimate, ExtrapolatesDownwardWithAUnit) {
  const auto result = [](double step) { return 1 + std::pow(step, 2.0 / 3); };
  const ErrorEstimate estimate =
      estimate_error({{"1e-2 s", result(1e-2)}, {"1e-3 s", result(1e-3)}, {"5e-4s", result(5e-4)}});
  EXPECT_NEAR(estimate.order.value_or(0), 2.0 / 3, 1e-9);
  EXPECT_NEAR(estimate.limit.value_or(0), 1, 1e-9);
}

TEST(ErrorEstimate, FallsBackOnTheLastChange) {
  const auto expect = [](const std::vector<Trial>& trials, std::optional<bool> converges) {
    const ErrorEstimate estimate = estimate_error(trials);
    SCOPED_TRACE(estimate.explanation);
    EXPECT_EQ(estimate.method, "last_change");
    EXPECT_NEAR(estimate.error.value_or(0), 0.1, 1e-12);
    EXPECT_EQ(estimate.converges, converges);
    EXPECT_EQ(estimate.explanation.find("do not converge") != std::string::npos, converges == false);
  };
  expect({{"1", 9}, {"2", 10}}, {});
  expect({{"a", 5}, {"b", 9}, {"c", 10}}, {});
  expect({{"1", 5}, {"4", 9}, {"2", 10}}, {});
  expect({{"1 ms", 5}, {"2 ms", 9}, {"4 s", 10}}, {});
  expect({{"1", 13}, {"2", 9}, {"4", 10}}, {});
  expect({{"1", -1e4}, {"2", 9}, {"4", 10}}, true);
  expect({{"1", 9.5}, {"2", 9}, {"4", 10}}, false);
  expect({{"1", 8}, {"2", 9}, {"4", 10}}, false);
  expect({{"1", 7}, {"10", 9}, {"11", 10}}, false);  // A smaller change, but for far less refinement
  EXPECT_EQ(estimate_error({{"1", 9}}).method, "none");
}

void expect_extrapolation(const std::vector<Trial>& trials, double value, double uncertainty) {
  const Extrapolation found = extrapolate(trials).value_or(Extrapolation{NAN, NAN});
  EXPECT_NEAR(found.value, value, 1e-9);
  EXPECT_NEAR(found.uncertainty, uncertainty, 1e-9);
}

TEST(Extrapolation, IsExactForErrorsOfTheFirstToTheSecondOrder) {
  for (const double order : {1.0, 1.5, 2.0}) {
    for (const double size : {-5.0, 5.0}) {
      const auto result = [&](double fineness) { return 3 + size / std::pow(fineness, order); };
      expect_extrapolation({{"0.5", 99}, {"1", result(1)}, {"1.5", result(1.5)}, {"4", result(4)}}, 3,
                           std::abs(result(4) - 3));
    }
  }
}

TEST(Extrapolation, TrustsNoOtherOrder) {
  expect_extrapolation({{"1", 0}, {"2", 12}, {"4", 12.3}}, 12.4, 1);
  expect_extrapolation({{"1", 0}, {"2", 1}, {"4", 3}}, 5, 2);
}

TEST(Extrapolation, OfAnOscillationIsTheLastValueWithinTheLargerSwing) {
  expect_extrapolation({{"1", 13}, {"2", 9}, {"4", 10}}, 10, 4);
  expect_extrapolation({{"1", 9.5}, {"2", 9}, {"4", 10}}, 10, 1);
  expect_extrapolation({{"1", 7}, {"2", 7}, {"4", 7}}, 7, 0);
}

TEST(Extrapolation, NeedsThreeSettingsThatMoveOneWay) {
  EXPECT_FALSE(extrapolate({{"1", 9}, {"2", 10}}));
  EXPECT_FALSE(extrapolate({{"1", 5}, {"4", 9}, {"2", 10}}));
  EXPECT_FALSE(extrapolate({{"a", 5}, {"b", 9}, {"c", 10}}));
}

TEST(StudyFolder, GivesSafeAndDistinctNames) {
  StudyFolder folder("no such folder", true);
  EXPECT_EQ(folder.place("title '../a b'", "").folder, "no such folder/title_.._a_b");
  EXPECT_EQ(folder.place("title ../a/b", "").folder, "no such folder/title_.._a_b_2");
  EXPECT_LE(folder.place("title " + std::string(999, 'x'), "").folder.filename().string().size(), 80U);
}

TEST(StudyFormats, KeepTextAsText) {
  const Study study = tabulate("title", {{{"=1+1", "failed", "a \"b\",\nc"}}, {{"-2.5"}}, {{"-2+3"}}});
  const std::string csv = as_csv(study);
  EXPECT_EQ(csv.substr(csv.find('\n') + 1),
            "\"'=1+1\",\"failed\",,,,,,,,,,\"\",\"a \"\"b\"\",\\nc\"\n"
            "\"-2.5\",\"skipped\",,,,,,,,,,\"\",\"\"\n"
            "\"'-2+3\",\"skipped\",,,,,,,,,,\"\",\"\"\n");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, R"("value": "-2.5")", as_json(study));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "no value has a result", as_text(study));
}

}  // namespace
}  // namespace volute::analysis
