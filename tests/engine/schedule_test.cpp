#include <atomic>
#include <thread>

#include <gtest/gtest.h>

#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/engine/volume.h"
#include "support/images.h"

namespace orisco::engine {
namespace {

using test::Image;

TEST(Scheduler, RunsEachTaskOnceAndReportsRisingProgress) {
  std::vector<double> shares;
  Scheduler scheduler({.threads = 3, .progress = [&](double share) { shares.push_back(share); }});
  std::vector<std::atomic<int>> calls(500);
  scheduler.run(500, 1, [&](int index, int /*thread*/) { ++calls[index]; });
  scheduler.finish();
  EXPECT_TRUE(std::ranges::all_of(calls, [](const auto& count) { return count == 1; }));
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
}

TEST(Scheduler, PassesOnWhatATaskThrows) {
  Scheduler scheduler({.threads = 3});
  const auto task = [](int index, int /*thread*/) {
    if (index == 77) {
      throw std::range_error("stop");
    }
  };
  EXPECT_THROW(scheduler.run(100, 1, task), std::range_error);
}

TEST(Scheduler, ServesManyStagesAndGoesOnAfterAFailure) {
  Scheduler scheduler({.threads = 4});
  EXPECT_THROW(scheduler.run(
                   9, 0, [](int, int) {}, [] { throw std::range_error("stop"); }),
               std::range_error);
  std::atomic<int> sum = 0;
  for (int count = 0; count < 200; ++count) {
    scheduler.run(
        count % 7, 0, [&](int /*index*/, int /*thread*/) { ++sum; }, [&] { sum += 1000; });
  }
  EXPECT_EQ(sum, 200 * 1000 + 28 * 21 + 6);
}

TEST(Window, KeepsThePlanesThatTwoBoxesShare) {
  Window window(planes_of(Box{{}, {2, 2, 0}}, 0, 7).count());
  for (const auto& [begin, end] : {std::pair{0, 4}, {2, 6}, {3, 9}, {8, 12}, {20, 22}, {1, 5}}) {
    const View<float> fresh = window.slide_to({{0, 0, begin}, {2, 2, end}});
    for_each_voxel(fresh.box, [&](int x, int y, int z) { fresh(x, y, z) = static_cast<float>(z); });
    for_each_voxel(window.box, [&](int x, int y, int z) { ASSERT_EQ(window(x, y, z), z); });
  }
}

TEST(ReadAhead, VisitsTheBoxesInTurnAndReadsOnTheCallingThreadAlone) {
  const Image image = test::with_noise(Image(Grid{{20, 15, 11}}), 1);
  const Scan scan{image.grid, [&, caller = std::this_thread::get_id()](View<float> view) {
                    EXPECT_EQ(std::this_thread::get_id(), caller);
                    image.scan().read(view);
                  }};
  const std::vector<Box> boxes = pieces_of(image.grid.box(), {8, 9, 4});
  for (const int threads : {1, 3}) {
    Scheduler scheduler({.threads = threads});
    std::size_t next = 0;
    Image seen(image.grid);
    read_ahead(scan, boxes, scheduler, 0, [&](std::size_t i, View<float> voxels) {
      EXPECT_EQ(i, next++);
      copy(voxels, seen.view(), boxes[i]);
    });
    EXPECT_EQ(seen.voxels, image.voxels);
  }
}

}  // namespace
}  // namespace orisco::engine
