#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "io/results/csv_file.hpp"
#include "io/text/printable.hpp"

namespace volute::text {
namespace {

TEST(Printable, ControlCharactersAreSpeltOut) {
  EXPECT_EQ(printable(std::string("a\0b", 3) + "\x1b[2J\a\x7f\u009b\u2028\t\r\n"),
            R"(a\u0000b\u001b[2J\u0007\u007f\u009b\u2028\t\r\n)");
  EXPECT_EQ(printable_lines("one\r\ntwo\n"), "one\\r\ntwo\n");
}

TEST(Printable, OrdinaryTextStays) {
  const std::string words = "µ\u00a0Û € 磁石 🧲 C:\\coil \"1\"";  // Some of these hold the bytes of C1
  EXPECT_EQ(printable(words), words);
}

TEST(Printable, BytesThatAreNotUtf8AreSpeltOut) {
  EXPECT_EQ(printable("\x9b[H \xc0\x9b \xed\xa0\x80 \xe2\x82"), R"(\x9b[H \xc0\x9b \xed\xa0\x80 \xe2\x82)");
}

TEST(Printable, JsonKeepsItsMeaning) {
  const nlohmann::json document{{"title", "\\\x7f\u009b\x1b\n"}};
  const std::string shown = printable_lines(document.dump(2));
  EXPECT_NE(shown, document.dump(2));
  EXPECT_EQ(nlohmann::json::parse(shown), document);
}

TEST(Printable, ACsvCellIsOneLineOfText) {
  EXPECT_EQ(text_cell("\t=1\n\"\x1b"), R"("\t=1\n""\u001b")");
  for (const std::string name : {"=A1", "+A1", "-1+A1", "@SUM(A1)"}) EXPECT_EQ(text_cell(name), "\"'" + name + '"');
  EXPECT_EQ(text_cell("-1.5"), "\"-1.5\"");
}

}  // namespace
}  // namespace volute::text
