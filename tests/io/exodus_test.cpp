#include "io/exodus/exodus.hpp"

#include <array>
#include <cmath>

#include <exodusII.h>
#include <gtest/gtest.h>

#include "io/exodus/container.hpp"
#include "io/exodus/field_reader.hpp"
#include "io/exodus/library.hpp"
#include "io/files/errors.hpp"
#include "io/files/text_file.hpp"
#include "tests/io/results_scratch.hpp"

namespace volute {
namespace {

/// A cube with a wedge beside it, a pyramid on top, and a tetrahedron on the wedge. The last node is in no cell.
Mesh mixed_mesh() {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},   {0, 0, 1},      {1, 0, 1},         {1, 1, 1},
                 {0, 1, 1}, {2, 0, 0}, {2, 0, 1}, {.5, .5, 2}, {4. / 3, 0, 2}, {1e-300, M_PI, -9}};
  mesh.blocks = {{std::string(255, 'h'), CellType::hexahedron, {0, 1, 2, 3, 4, 5, 6, 7}},
                 {"Wedge", CellType::wedge, {1, 8, 2, 5, 9, 6}},
                 {"roof", CellType::pyramid, {4, 5, 6, 7, 10}},
                 {"tip", CellType::tetrahedron, {5, 9, 6, 11}}};
  mesh.side_sets = {{"empty", {}}, {"floor", {{0, 4}, {1, 3}}}, {std::string(70, 's'), {{2, 0}, {3, 0}}}};
  for (const Point& point : mesh.points) {
    mesh.nodal_fields["a_field_whose_name_has_over_32_letters"].push_back(point[0] / 3);
    mesh.nodal_fields["height"].push_back(point[2]);
  }
  return mesh;
}

/// Opens a file with the library alone.
class RawFile : public exodus::Handle {
 public:
  explicit RawFile(const char* path, int mode = EX_READ) {
    int memory_word = sizeof(double), file_word = 0;
    float version = 0;
    EXPECT_GE(adopt(ex_open(path, mode, &memory_word, &file_word, &version)), 0);
  }
};

class Exodus : public ScratchTest {
 protected:
  static Mesh read(const std::filesystem::path& path) {
    std::vector<std::string> notes;
    Mesh mesh = read_exodus(path, notes);
    EXPECT_EQ(notes, std::vector<std::string>{});
    return mesh;
  }

  static void expect_refused(const std::string& path, const std::string& cause) {
    testing::internal::CaptureStderr();
    expect_error<InputError>([&] { read(path); }, path + ": " + cause);
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  }
};

TEST_F(Exodus, RoundTripIsExact) {
  const Mesh mesh = mixed_mesh();
  Mesh with_empty_block = mesh;
  with_empty_block.blocks.insert(with_empty_block.blocks.begin() + 1, {"nothing", CellType::wedge, {}});
  write_exodus("mesh.e", with_empty_block, "mixed");
  const Mesh back = read("mesh.e");
  EXPECT_EQ(back.points, mesh.points);
  EXPECT_EQ(back.nodal_fields, mesh.nodal_fields);
  ASSERT_EQ(back.blocks.size(), mesh.blocks.size());
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    EXPECT_EQ(back.blocks[b].name, mesh.blocks[b].name);
    EXPECT_EQ(back.blocks[b].type, mesh.blocks[b].type);
    EXPECT_EQ(back.blocks[b].nodes, mesh.blocks[b].nodes);
  }
  ASSERT_EQ(back.side_sets.size(), mesh.side_sets.size());
  for (const auto& [name, sides] : mesh.side_sets) {
    ASSERT_EQ(back.side_sets.at(name).size(), sides.size());
    for (std::size_t i = 0; i < sides.size(); ++i) {
      EXPECT_EQ(back.side_sets.at(name)[i].cell, sides[i].cell);
      EXPECT_EQ(back.side_sets.at(name)[i].side, sides[i].side);
    }
  }
}

TEST_F(Exodus, TitleIsCutBetweenCharacters) {
  write_exodus("mesh.e", mixed_mesh(), "%s {}\n" + std::string(73, 'x') + "µm");
  ex_init_params header{};
  ASSERT_EQ(ex_get_init_ext(RawFile("mesh.e").id(), &header), 0);
  EXPECT_EQ(header.title, "%s {} " + std::string(73, 'x'));
}

TEST_F(Exodus, AFailedWriteKeepsTheOldFile) {
  put("mesh.e", "old");
  Mesh mesh = mixed_mesh();
  const auto write = [&] { write_exodus("mesh.e", mesh, ""); };
  const auto fill_disk = [&] {
    const FileSizeLimit limit(3000);
    write();
  };
  expect_error<std::runtime_error>(fill_disk, "cannot write mesh.e");
  expect_error<std::runtime_error>([&] { write_exodus("absent/mesh.e", mesh, ""); }, "absent/mesh.e: No such file");
  mesh.nodal_fields["height"][2] = NAN;
  expect_error<std::runtime_error>(write, "value 3 of height is nan");
  mesh.blocks[0].name += 'h';
  expect_error<std::runtime_error>(write, "longer than 255 bytes");
  EXPECT_EQ(read_text("mesh.e"), "old");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Exodus, OtherFilesAreRefused) {
  expect_refused("mesh.e", "cannot be read: No such file");
  expect_refused(".", "cannot be read: Is a directory");
  put("mesh.e", "");
  expect_refused("mesh.e", "is empty");
  put("mesh.e", "$MeshFormat\n4.1 0 8\n");
  expect_refused("mesh.e", "is not an Exodus file");
  put("mesh.e", "CDF\1" + std::string(28, '\0'));  // netCDF, with nothing in it
  expect_refused("mesh.e", "is truncated, damaged or not an Exodus file");
  put("mesh.e", "\x89HDF\r\n\x1a\n" + std::string(100, '\0'));
  expect_refused("mesh.e", "is truncated, damaged or not an Exodus file");
}

TEST_F(Exodus, TruncationIsFoundAtAnyLength) {
  write_exodus("mesh.e", mixed_mesh(), "");
  for (auto size = static_cast<long>(std::filesystem::file_size("mesh.e")) - 1; size > 4; size -= 37) {
    std::filesystem::resize_file("mesh.e", size);
    expect_refused("mesh.e", "is truncated");
  }
}

TEST_F(Exodus, IndicesOutOfRangeAreRefused) {
  Mesh mesh = mixed_mesh();
  mesh.side_sets["floor"][1] = {1, 5};
  write_exodus("mesh.e", mesh, "");
  expect_refused("mesh.e", "side set \"floor\" uses side 6 of cell 2");
  mesh.side_sets["floor"][1] = {4, 0};
  write_exodus("mesh.e", mesh, "");
  expect_refused("mesh.e", "side set \"floor\" uses cell 5");
  mesh.blocks[3].nodes[0] = 13;
  write_exodus("mesh.e", mesh, "");
  expect_refused("mesh.e", "block \"tip\" uses node 14");
}

TEST_F(Exodus, NanIsRefused) {
  write_exodus("mesh.e", mixed_mesh(), "");
  const std::vector<double> values(13, NAN);
  ASSERT_EQ(ex_put_var(RawFile("mesh.e", EX_WRITE).id(), 1, EX_NODAL, 2, 1, 13, values.data()), 0);
  expect_refused("mesh.e", "nodal field \"height\" is nan at node 1");
  ASSERT_EQ(ex_put_coord(RawFile("mesh.e", EX_WRITE).id(), values.data(), values.data(), values.data()), 0);
  expect_refused("mesh.e", "node 1 is at (nan");
}

TEST_F(Exodus, SideSetsFollowTheirCellsPastSkippedShells) {
  const auto write = [](bool with_volume) {
    int word = sizeof(double);
    exodus::Handle file;
    const int id = file.adopt(ex_create("mesh.e", EX_CLOBBER, &word, &word));
    const std::vector<double> x{9, 0, 1, 0, 0}, y{9, 0, 0, 1, 0}, z{9, 0, 0, 0, 1};
    const std::vector<int> nodes{1, 2, 3, 4, 5}, cells{1, 2}, sides{1, 4};
    ex_put_init(id, "", 3, 5, 2, 2, 0, 1);
    ex_put_coord(id, x.data(), y.data(), z.data());
    ex_put_block(id, EX_ELEM_BLOCK, 10, "TRISHELL3", 1, 3, 0, 0, 0);
    ex_put_conn(id, EX_ELEM_BLOCK, 10, nodes.data(), nullptr, nullptr);
    ex_put_block(id, EX_ELEM_BLOCK, 20, with_volume ? "tetra" : "SHELL4", 1, 4, 0, 0, 0);
    ex_put_conn(id, EX_ELEM_BLOCK, 20, &nodes[1], nullptr, nullptr);
    ex_put_set_param(id, EX_SIDE_SET, 7, 2, 0);
    ex_put_set(id, EX_SIDE_SET, 7, cells.data(), sides.data());
  };
  write(true);
  std::vector<std::string> notes;
  const Mesh mesh = read_exodus("mesh.e", notes);
  EXPECT_EQ(notes.size(), 2U);
  EXPECT_EQ(mesh.points, (std::vector<Point>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}));
  ASSERT_EQ(mesh.blocks.size(), 1U);
  EXPECT_EQ(mesh.blocks[0].name, "block_20");
  EXPECT_EQ(mesh.blocks[0].nodes, (std::vector<int>{0, 1, 2, 3}));
  ASSERT_EQ(mesh.side_sets.at("set_7").size(), 1U);
  EXPECT_EQ(mesh.side_sets.at("set_7")[0].cell, 0);
  EXPECT_EQ(mesh.side_sets.at("set_7")[0].side, 3);
  write(false);
  expect_refused("mesh.e", "has no volume cells");
}

TEST_F(Exodus, FieldFileIsWholeAfterEveryStep) {
  FieldFile file("fields.e", mixed_mesh(), "", {"T", "loss"});
  for (int steps = 0; steps < 3; ++steps) {
    // A copy is what a run that died now would leave.
    put("copy.e", read_text("fields.e"));
    EXPECT_EQ(read("copy.e").cell_count(), 4);
    const RawFile copy("copy.e");
    ASSERT_EQ(ex_inquire_int(copy.id(), EX_INQ_TIME), steps);
    for (int step = 0; step < steps; ++step) {
      double time = -1, loss = -1;
      ex_get_time(copy.id(), step + 1, &time);
      ex_get_var(copy.id(), step + 1, EX_ELEM_BLOCK, 2, 4, 1, &loss);
      EXPECT_EQ(time, step / 3.0);
      EXPECT_EQ(loss, step + 0.1);
    }
    file.begin_step(steps / 3.0);
    file.write(1, {1, 2, 3});
    file.write(0, {77, 77, 77, 77});
    file.write(1, {steps + 0.1});
    file.end_step();
  }
}

TEST_F(Exodus, NumberedNamesKeepTheirIdsAndTypesAreSpeltForMeshio) {
  Mesh mesh = mixed_mesh();
  mesh.blocks[1].name = "block_1";
  mesh.blocks[2].name = "Block 70";
  mesh.blocks[3].name = "block_3_tet";
  mesh.side_sets = {{"floor", {{0, 4}}}, {"set_9", {{1, 3}}}, {"surface_1", {{2, 0}}}};
  write_exodus("mesh.e", mesh, "");
  const RawFile file("mesh.e");
  std::vector<int> blocks(4), sets(3);
  ex_get_ids(file.id(), EX_ELEM_BLOCK, blocks.data());
  ex_get_ids(file.id(), EX_SIDE_SET, sets.data());
  EXPECT_EQ(blocks, (std::vector{2, 1, 70, 3}));
  EXPECT_EQ(sets, (std::vector{2, 9, 1}));
  std::string types;
  for (const int id : blocks) {
    std::array<char, MAX_STR_LENGTH + 1> type{};
    ex_get_block(file.id(), EX_ELEM_BLOCK, id, type.data(), nullptr, nullptr, nullptr, nullptr, nullptr);
    types.append(type.data()).append(" ");
  }
  EXPECT_EQ(types, "HEX8 WEDGE PYRAMID TETRA ");
  EXPECT_EQ(read("mesh.e").side_sets.at("set_9")[0].cell, 1);
}

void add_step(FieldFile&& file, double time) {
  file.begin_step(time);
  file.write(0, std::vector<double>(1, 10 * time));
  file.end_step();
}

Mesh one_cell() {
  return {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {{"block_7", CellType::tetrahedron, {0, 1, 2, 3}}}};
}

FieldFile resumed_at(double time) { return {"fields.e", one_cell(), "", {"T"}, time}; }

/// Each step of fields.e must hold ten times its time.
void expect_steps(const std::vector<double>& times) {
  const FieldReader file("fields.e");
  ASSERT_EQ(file.times(), times);
  for (int step = 0; step < static_cast<int>(times.size()); ++step)
    EXPECT_EQ(file.values(step, "T", {0, 0, 1})[0], 10 * times[step]);
}

TEST_F(Exodus, AResumedFieldFileKeepsItsWholeStepsUpToATime) {
  for (const double time : {2, 3, 4}) add_step(resumed_at(time - 1), time);  // The first finds no file
  expect_steps({2, 3, 4});
  add_step(resumed_at(3), 3.5);
  expect_steps({2, 3, 3.5});
  std::filesystem::resize_file("fields.e", std::filesystem::file_size("fields.e") - 1);
  add_step(resumed_at(4), 5);
  expect_steps({2, 3, 5});
  add_step(resumed_at(1), 1.5);
  expect_steps({1.5});
  expect_error<std::runtime_error>([] { FieldFile("fields.e", mixed_mesh(), "", {"T"}, 0); }, "another mesh");
  expect_steps({1.5});
}

/// As Volute wrote it under EXODUS_NETCDF4, or without, when ids counted from 1 and types had their numbers.
TEST_F(Exodus, FieldFilesOfEarlierReleasesGoOn) {
  for (const int mode : {EX_LARGE_MODEL, EX_NETCDF4}) {
    {
      int word = sizeof(double);
      exodus::Handle file;
      const int id = file.adopt(ex_create("fields.e", EX_CLOBBER | mode, &word, &word));
      const std::vector<double> x{0, 1, 0, 0}, y{0, 0, 1, 0}, z{0, 0, 0, 1};
      const std::vector<int> nodes{1, 2, 3, 4};
      ex_put_init(id, "", 3, 4, 1, 1, 0, 0);
      ex_put_coord(id, x.data(), y.data(), z.data());
      ex_put_block(id, EX_ELEM_BLOCK, 1, "TETRA4", 1, 4, 0, 0, 0);
      ex_put_name(id, EX_ELEM_BLOCK, 1, "block_7");
      ex_put_conn(id, EX_ELEM_BLOCK, 1, nodes.data(), nullptr, nullptr);
      ex_put_variable_param(id, EX_ELEM_BLOCK, 1);
      ex_put_variable_name(id, EX_ELEM_BLOCK, 1, "T");
      for (int step = 1; step <= 3; ++step) {
        const double time = step, value = 10 * time;
        ex_put_time(id, step, &time);
        ex_put_var(id, step, EX_ELEM_BLOCK, 1, 1, 1, &value);
      }
    }
    EXPECT_EQ(exodus::is_netcdf4("fields.e"), mode == EX_NETCDF4);
    add_step(resumed_at(2), 2.5);
    expect_steps({1, 2, 2.5});
    EXPECT_FALSE(exodus::is_netcdf4("fields.e"));
  }
}

TEST_F(Exodus, ARefusedStepLeavesNoTrace) {
  {
    FieldFile file("fields.e", mixed_mesh(), "", {"T", "loss"});
    const std::vector<double> values{1, 2, 3, 4};
    EXPECT_THROW(file.write(0, values), std::runtime_error);
    file.begin_step(1);
    file.write(0, values);
    file.write(1, values);
    file.end_step();
    EXPECT_THROW(file.begin_step(1), std::runtime_error);
    EXPECT_THROW(file.begin_step(NAN), std::runtime_error);
    file.begin_step(2);
    file.write(0, values);
    EXPECT_THROW(file.write(2, values), std::runtime_error);
    expect_error<std::runtime_error>([&] { file.write(1, {1, 2, 3, 4, 5}); }, "loss has 5 values instead of 4");
    expect_error<std::runtime_error>([&] { file.write(1, {1, 2, INFINITY, 4}); }, "value 3 of loss is inf");
    file.write(1, {1, 2});
    expect_error<std::runtime_error>([&] { file.end_step(); }, "loss has 2 values instead of 4");
  }
  EXPECT_EQ(ex_inquire_int(RawFile("fields.e").id(), EX_INQ_TIME), 1);
}

}  // namespace
}  // namespace volute
