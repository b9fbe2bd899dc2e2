#include <atomic>
#include <thread>
#include <utility>

#include <gtest/gtest.h>

#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/engine/schedule/task_queue.h"
#include "orisco/engine/window_train.h"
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

TEST(TaskQueue, StartsAThreadOnItsOwnStretchAndThenGivesItTheRest) {
  TaskQueue queue(100, 4);
  EXPECT_EQ(queue.take(0), 0);
  for (int i = 0; i < 99; ++i) {
    ASSERT_EQ(queue.take(3), i < 25 ? 75 + i : i - 24);
  }
  EXPECT_FALSE(queue.take(1));

  TaskQueue closed(100, 4);
  closed.close();
  EXPECT_FALSE(closed.take(2));
}

TEST(Window, KeepsThePlanesThatTwoBoxesShare) {
  Window window(planes_of(Box{{}, {2, 2, 0}}, 0, 7).count());
  for (const auto& [begin, end] : {std::pair{0, 4}, {2, 6}, {3, 9}, {8, 12}, {20, 22}, {1, 5}}) {
    const View<float> fresh = window.slide_to({{0, 0, begin}, {2, 2, end}});
    for_each_voxel(fresh.box, [&](int x, int y, int z) { fresh(x, y, z) = static_cast<float>(z); });
    for_each_voxel(window.box, [&](int x, int y, int z) { ASSERT_EQ(window(x, y, z), z); });
  }
}

TEST(WindowTrain, KeepsEachImagesPlanesWithinItsMemory) {
  const Box rows{{1, 2, 0}, {4, 4, 0}};
  const std::array<std::ptrdiff_t, 3> capacities{43, 24, 33};
  const std::array kept_planes{3, 0, 1};
  std::vector<float> memory(WindowTrain::floats_for(capacities));
  WindowTrain train(capacities, memory.data());
  const auto value = [](int image, int x, int y, int z) {
    return static_cast<float>(image + 3 * (x + 4 * (y + 4 * z)));
  };
  for (int turn = 0, top = 10; turn < 100; ++turn) {
    const int last_top = std::exchange(top, top + (turn + 3) % 5);
    const auto box = [&](int i) { return planes_of(rows, last_top - kept_planes[i], top); };
    const std::vector<View<float>> fresh = train.slide_to(std::array{box(0), box(1), box(2)});
    for (int i = 0; i < 3; ++i) {
      ASSERT_EQ(fresh[i].box, turn == 0 ? box(i) : planes_of(rows, last_top, top));
      ASSERT_TRUE(train[i].begin() >= memory.data() && train[i].end() <= &memory.back() + 1);
      for_each_voxel(fresh[i].box,
                     [&](int x, int y, int z) { fresh[i](x, y, z) = value(i, x, y, z); });
    }
    for (int i = 0; i < 3; ++i) {
      for_each_voxel(box(i),
                     [&](int x, int y, int z) { ASSERT_EQ(train[i](x, y, z), value(i, x, y, z)); });
    }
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
