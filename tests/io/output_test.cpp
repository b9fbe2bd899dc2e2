#include "io/output.h"

#include <csignal>
#include <random>

#include <sys/resource.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/memory.h"
#include "io/fixture.h"
#include "io/system/pending_file.h"

namespace orisco::test {
namespace {

namespace fs = std::filesystem;
using Kind = io::OutputHeader::Kind;

/// Oblique and left-handed.
const Grid output_grid{
    {37, 21, 5}, {0.5, 0.25, 3}, {{{0.6, 0.8, 0}, {0, 0, 1}, {-0.8, 0.6, 0}}}, {1, -2, 3}};

class Output : public Reading {
 public:
  /// Writes volumes that count on from each other, in two pieces and backwards.
  void write(const std::string& name, const io::OutputHeader& header, std::size_t memory,
             int threads = 2) const {
    io::ImageWriter writer(folder / name, header, memory, threads);
    const Box all = header.grid.box();
    const auto values = ramp(all.count() * header.volumes);
    for (const Box& box : {Box{{9, 0, 0}, all.end}, Box{{}, {9, all.end[1], all.end[2]}}}) {
      std::vector<float> piece(box.count());
      for (int volume = header.volumes - 1; volume >= 0; --volume) {
        copy(View<const float>{&values[volume * all.count()], all}, View<float>{piece.data(), box},
             box);
        writer.write({piece.data(), box}, volume);
      }
    }
    writer.commit();
  }

  std::string failure(const std::string& name, const io::OutputHeader& header) const {
    try {
      io::ImageWriter(folder / name, header, SIZE_MAX, 1).commit();
    } catch (const io::OutputError& error) {
      return error.what();
    }
    return "written";
  }

  std::ptrdiff_t entries() const {
    return std::distance(fs::directory_iterator(folder.path()), {});
  }
};

TEST_F(Output, EveryFormatReadsBackAtAnyBudget) {
  for (const char* name : {"a.nii", "a.NII.GZ", "a.nrrd", "b ü.nhdr", "a.mha", "c.MHD"}) {
    for (const auto& [kind, volumes] :
         {std::pair{Kind::values, 1}, {Kind::vectors, 3}, {Kind::series, 40}}) {
      for (const std::size_t memory : {std::size_t{0}, SIZE_MAX}) {
        SCOPED_TRACE(text(name, ' ', volumes, ' ', memory));
        write(name, {output_grid, kind, volumes, "two\nlines"}, memory);
        const io::Input input = io::open_volumes(folder / name, {.memory = memory});
        ASSERT_EQ(input.volumes.size(), volumes);
        EXPECT_LE(input.bytes, memory);
        EXPECT_EQ(input.files, io::files_written(folder / name));
        const Scan& last = input.volumes.back();
        EXPECT_LT(distance(last.grid.position({9, 8, 7}), output_grid.position({9, 8, 7})), 1e-5);
        EXPECT_EQ(voxels_of(last),
                  ramp(output_grid.box().count(),
                       static_cast<float>((volumes - 1) * output_grid.box().count())));
        std::array<float, 4> part{};
        input.volumes[0].read({part.data(), {{3, 1, 1}, {5, 3, 2}}});
        EXPECT_EQ(part, (std::array<float, 4>{817, 818, 854, 855}));
      }
    }
  }
}

TEST_F(Output, FilesThatAreCommittedTogetherAreTakenBackTogether) {
  write_file(folder / "old", "earlier");
  {
    io::PendingFile replacing(folder / "old");
    io::PendingFile fresh(folder / "new");
    io::PendingFile blocked(folder / "last");
    fs::create_directory(folder / "last");
    EXPECT_THROW(io::PendingFile::commit_together({&replacing, &fresh, &blocked}), io::OutputError);
  }
  EXPECT_EQ(read_file(folder / "old"), "earlier");
  EXPECT_EQ(entries(), 2);
}

TEST_F(Output, GzipIsOneMemberThatZlibReadsWhateverTheThreads) {
  const io::OutputHeader header{{.size = {200, 100, 20}}};
  write("a.nii", header, 0);
  write("one.nii.gz", header, 0, 1);
  write("three.nii.gz", header, SIZE_MAX, 3);
  std::string packed = read_file(folder / "three.nii.gz");
  EXPECT_TRUE(packed == read_file(folder / "one.nii.gz"));
  std::string plain(fs::file_size(folder / "a.nii"), '\0');
  z_stream stream{};
  inflateInit2(&stream, 31);
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  stream.next_out = reinterpret_cast<Bytef*>(plain.data());
  stream.avail_out = static_cast<uInt>(plain.size());
  EXPECT_EQ(inflate(&stream, Z_FINISH), Z_STREAM_END);
  inflateEnd(&stream);
  EXPECT_TRUE(plain == read_file(folder / "a.nii"));
}

TEST_F(Output, NrrdKeepsLongFieldsAndInterleavesVectors) {
  const std::map<std::string, std::string> fields{
      {"score", R"({"a": "b\"c\\n", "d": [)" + std::string(100000, '1') + "]}"}, {"lines", "a\nb"}};
  write("a.nrrd", {output_grid, Kind::series, 2, "", fields}, 0);
  EXPECT_TRUE(io::open_volumes(folder / "a.nrrd", {}).fields == fields);
  const std::string bytes = read_file(folder / "a.nrrd");
  EXPECT_NE(bytes.find("kinds: vector domain domain domain"), std::string::npos);
  EXPECT_TRUE(bytes.ends_with(bytes_of(std::vector<float>{3884, 7769})));
}

TEST_F(Output, LabelsAreBytes) {
  write("a.mha", {output_grid, Kind::labels}, 0);
  const io::Input input = io::open_scan(folder / "a.mha", {});
  EXPECT_EQ(input.format, "MetaImage, uint8");
  EXPECT_EQ(voxels_of(input.volumes[0])[200], 200);
  EXPECT_EQ(voxels_of(input.volumes[0])[300], 255);
}

TEST_F(Output, WhatCannotBeWrittenIsRefusedAtTheStart) {
  EXPECT_THAT(failure("a.png", {output_grid}), HasSubstr("no known ending"));
  EXPECT_THAT(failure("absent/a.nii", {output_grid}), HasSubstr("does not exist"));
  EXPECT_THAT(failure("a.nii", {{.size = {40000, 2, 2}}}), HasSubstr("32767"));
  EXPECT_THAT(failure("a.nrrd", {{.size = {1 << 16, 1 << 16, 1 << 16}}}), HasSubstr("needs 1025T"));
  EXPECT_EQ(entries(), 0);
  fs::create_directory(folder / "a.nii");
  EXPECT_THAT(failure("a.nii", {output_grid}), HasSubstr("names a folder"));
}

TEST_F(Output, AFullDiskLeavesTheEarlierFile) {
  for (const char* name : {"a.nii", "a.nii.gz"}) {
    write_file(folder / name, "earlier");
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{50, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &tight);
    const std::string message = failure(name, {output_grid});
    setrlimit(RLIMIT_FSIZE, &usual);
    EXPECT_THAT(message, HasSubstr(text(name, " cannot be written")));
    EXPECT_EQ(read_file(folder / name), "earlier");
  }
  EXPECT_EQ(entries(), 2);
}

TEST_F(Output, AKilledProcessLeavesTheEarlierFile) {
  write_file(folder / "a", "earlier");
  const auto die = [&] {
    io::PendingFile file(folder / "a");
    file.append("later");
    std::raise(SIGKILL);
  };
  EXPECT_EXIT(die(), testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(read_file(folder / "a"), "earlier");
}

TEST_F(Output, UmaskLinksAndPipesAreRespected) {
  const auto put = [&](const char* name) {
    io::PendingFile file(folder / name);
    file.append(name);
    file.commit();
  };
  const mode_t usual = umask(027);
  put("a");
  umask(usual);
  EXPECT_EQ(fs::status(folder / "a").permissions(), static_cast<fs::perms>(0640));
  fs::create_symlink("a", folder / "link");
  put("link");
  EXPECT_EQ(read_file(folder / "a"), "link");
  mkfifo((folder / "pipe").c_str(), 0600);
  const std::unique_ptr<FILE, int (*)(FILE*)> pipe(std::fopen((folder / "pipe").c_str(), "r+"),
                                                   std::fclose);
  put("pipe");
  ASSERT_TRUE(fs::is_fifo(folder / "pipe"));
  EXPECT_EQ(std::fgetc(pipe.get()), 'p');
}

TEST(Memory, SizesAreReadAndRoundedUp) {
  EXPECT_EQ(parse_size("512M"), 512U << 20U);
  EXPECT_EQ(parse_size(" 1.5 GiB"), 3U << 29U);
  EXPECT_EQ(format_size((512U << 20U) + 1), "513M");
  for (const char* size : {"", "G", "-1G", "0", "1,5G", "1e3", "8X", "1.2.3M", "99999999999T"}) {
    EXPECT_THROW(parse_size(size), std::invalid_argument) << size;
  }
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const std::size_t bytes = 1 + (random() >> (4 + trial % 60));
    const std::size_t shown = parse_size(format_size(bytes));
    ASSERT_GE(shown, bytes);
    ASSERT_LE(shown, bytes + bytes / 10);
  }
}

TEST(Memory, TheTightestControlGroupBinds) {
  const TemporaryFolder root;
  const auto put = [&](const std::string& name, const char* content) {
    fs::create_directories((root / name).parent_path());
    write_file(root / name, content);
  };
  put("proc/meminfo", "MemTotal: 90 kB\nMemAvailable:   50 kB\n");
  EXPECT_EQ(available_memory(root.path()), 50 * 1024);
  put("proc/self/cgroup", "4:memory:/docker/a\n0::/a/b\n");
  put("sys/fs/cgroup/a/b/memory.max", "max\n");
  put("sys/fs/cgroup/a/memory.max", "9000\n");
  put("sys/fs/cgroup/a/memory.current", "3000\n");
  put("sys/fs/cgroup/a/memory.stat", "anon 2000\ninactive_file 1000\n");
  EXPECT_EQ(available_memory(root.path()), 7000);
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n");
  EXPECT_EQ(available_memory(root.path()), 4000);
  EXPECT_GT(resident_memory(), 1U << 20U);
}

}  // namespace
}  // namespace orisco::test
