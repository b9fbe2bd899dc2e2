#include "orisco/segment/segment.h"

#include <random>

#include <gtest/gtest.h>

#include "orisco/phantom/phantom.h"
#include "orisco/segment/mask.h"

namespace orisco::segment {
namespace {

const Grid cube{{48, 48, 48}};

struct Outcome {
  std::vector<float> map;
  std::vector<float> mask;
  Summary summary;
};

VesselnessSettings plain_settings() {
  return {.min_radius = 1,
          .max_radius = 2,
          .weights = {1},
          .noise = 0,
          .remove_background = false,
          .limit = HUGE_VAL,
          .method = VesselnessMethod::weighted};
}

Outcome segment_map(const Grid& grid, const std::vector<float>& map,
                    const VesselnessSettings& settings, std::optional<double> threshold = {},
                    const Execution& execution = {}) {
  Outcome outcome{map, std::vector<float>(map.size(), -1), {}};
  const View<float> mask{outcome.mask.data(), grid.box()};
  outcome.summary = segment(
      scan_of(grid, map.data()), settings, threshold,
      [&](View<const float> piece) { copy(piece, mask, piece.box); }, execution);
  return outcome;
}

Outcome segment_image(const Grid& grid, const std::vector<float>& image) {
  const Scan scan = scan_of(grid, image.data());
  Outcome outcome{vesselness(scan), std::vector<float>(image.size(), -1), {}};
  const View<float> mask{outcome.mask.data(), grid.box()};
  const auto write = [&](View<const float> piece) { copy(piece, mask, piece.box); };
  outcome.summary.voxels = segment_vessels(scan, {}, {}, {write}).voxels;
  return outcome;
}

std::vector<float> noise(const Grid& grid, unsigned seed) {
  std::mt19937 generator(seed);
  std::normal_distribution<float> normal;
  std::vector<float> values(grid.box().count());
  std::ranges::generate(values, [&] { return normal(generator); });
  return values;
}

double dice(const std::vector<float>& values, double threshold, const std::vector<float>& truth) {
  double both = 0;
  double sum = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    both += values[i] > threshold && truth[i] > 0;
    sum += (values[i] > threshold) + (truth[i] > 0);
  }
  return 2 * both / sum;
}

TEST(Segment, PhantomsComeNearTheBestThreshold) {
  using phantom::Kind;
  for (const auto& [kind, deviation] : {std::pair{Kind::tree, 0.0},
                                        {Kind::crossing, 0.0},
                                        {Kind::helix, 30.0},
                                        {Kind::tree, 70.0}}) {
    const auto [image, truth, regions] =
        phantom::generate({.kind = kind, .seed = 11, .noise = deviation}, cube);
    const Outcome outcome = segment_image(cube, image);
    double best = 0;
    for (int threshold = 2; threshold < 80; threshold += 2) {
      best = std::max(best, dice(outcome.map, threshold, truth));
    }
    EXPECT_GT(best, 0.7);
    EXPECT_GT(dice(outcome.mask, 0.5, truth), best - 0.06) << "noise " << deviation;
  }
}

TEST(Segment, TheWeightedMeasureGetsThresholdsFromItsMap) {
  const auto segmented = [](const std::vector<float>& image) {
    const Scan scan = scan_of(cube, image.data());
    const VesselnessSettings settings = complete({.method = VesselnessMethod::weighted}, scan);
    return segment_map(cube, vesselness(scan, settings), settings);
  };
  const auto [image, truth, regions] = phantom::generate({.seed = 11, .noise = 30}, cube);
  EXPECT_GT(dice(segmented(image).mask, 0.5, truth), 0.8);
  EXPECT_EQ(segmented(noise(cube, 2)).summary.voxels, 0);
}

TEST(Segment, ARegionIsWrittenInPlaceWithinTheMemoryThatWasAskedFor) {
  const phantom::Phantom made = phantom::generate({.seed = 11, .noise = 10}, cube);
  const std::vector<float>& image = made.image;
  const std::vector<float>& truth = made.truth;
  const Box region{{5, 9, 12}, {44, 40, 41}};
  std::vector<float> mask = truth;
  std::ptrdiff_t written = 0;
  const auto run = [&](std::size_t memory) {
    const auto write = [&](View<const float> piece) {
      written += piece.box.count();
      copy(piece, View<float>{mask.data(), cube.box()}, piece.box);
    };
    segment_vessels(scan_of(cube, image.data()), {}, {}, {.mask = write, .region = region},
                    {.memory = memory});
  };
  try {
    run(1);
  } catch (const MemoryShortage& shortage) {
    EXPECT_EQ(written, 0);
    run(shortage.least());
  }
  EXPECT_EQ(written, region.count());
  EXPECT_GT(dice(mask, 0.5, truth), 0.9);
}

TEST(Segment, SmallImageFullOfVesselsIsNotTakenForNoise) {
  const Grid grid{{32, 32, 32}};
  const auto [image, truth, regions] = phantom::generate({.seed = 7}, grid);
  EXPECT_GT(dice(segment_image(grid, image).mask, 0.5, truth), 0.85);
}

TEST(Segment, NoiseGivesAnEmptyMask) {
  for (const unsigned rounds : {0, 2, 8}) {
    std::vector<float> image = noise(cube, rounds);
    for (unsigned pass = 0; pass < 3 * rounds; ++pass) {
      const std::size_t stride = std::array{1, 48, 48 * 48}[pass % 3];
      const std::vector<float> before = image;
      for (std::size_t i = 0; i < image.size(); ++i) {
        image[i] += before[(i + stride) % image.size()];
      }
    }
    const Outcome outcome = segment_image(cube, image);
    EXPECT_EQ(outcome.summary.voxels, 0) << "smoothed " << rounds << " times";
    EXPECT_EQ(outcome.mask, std::vector<float>(image.size()));
  }
}

TEST(Segment, NoiseAmidPaddingGivesAnEmptyMask) {
  const Grid grid{{80, 48, 48}};
  for (const float padding : {0.0F, NAN}) {
    std::vector<float> image = noise(grid, 4);
    for (std::size_t row = 0; row < image.size(); row += 80) {
      std::fill_n(&image[row + 24], 56, padding);
    }
    EXPECT_EQ(segment_image(grid, image).summary.voxels, 0) << padding;
  }
}

TEST(Segment, ConstantImageGivesAnEmptyMask) {
  const Grid grid{{24, 24, 24}};
  for (const float value : {0.0F, 1234.5F}) {
    EXPECT_EQ(segment_image(grid, std::vector(grid.box().count(), value)).summary.voxels, 0);
  }
}

TEST(Segment, FaintPartsStayOnlyIfTheyTouchStrongOnes) {
  std::vector<float> values(cube.box().count());
  const View<float> map{values.data(), cube.box()};
  for (int x = 4; x < 44; ++x) {
    map(x, 10, 10) = map(x, 20, 10) = 100;
    map(x, 30, 10) = x < 20 ? 100 : 50;
    map(x, 40, 10) = 50;
  }
  Outcome outcome = segment_map(cube, values, plain_settings());
  const View<float> mask{outcome.mask.data(), cube.box()};
  EXPECT_EQ(mask(40, 30, 10), 1);
  EXPECT_EQ(mask(40, 40, 10), 0);
  EXPECT_EQ(outcome.summary.components, 3);
  EXPECT_EQ(outcome.summary.faces, 3 * (4 * 40 + 2));
}

/// Takes the voxels above the threshold that are connected to `start` out of the map.
std::vector<Index3> flood(const View<float>& map, const Index3& start, float threshold) {
  std::vector<Index3> found;
  const auto take = [&](int x, int y, int z) {
    if (map.box.contains({{x, y, z}, {x + 1, y + 1, z + 1}}) && map(x, y, z) > threshold) {
      map(x, y, z) = 0;
      found.push_back({x, y, z});
    }
  };
  take(start[0], start[1], start[2]);
  for (std::size_t done = 0; done < found.size();) {
    const Index3 at = found[done++];
    for (int i = 0; i < 27; ++i) {
      take(at[0] + i % 3 - 1, at[1] + i / 3 % 3 - 1, at[2] + i / 9 - 1);
    }
  }
  return found;
}

TEST(Segment, GivenThresholdMatchesAFloodFill) {
  const Grid grid{{31, 23, 19}};
  std::vector<float> values = noise(grid, 5);
  values[100] = NAN;
  const Outcome outcome = segment_map(grid, values, plain_settings(), 1.375);

  std::vector<float> expected(values.size());
  int components = 0;
  int specks = 0;
  for (int i = 0; i < std::ssize(values); ++i) {
    const auto found = flood({values.data(), grid.box()}, {i % 31, i / 31 % 23, i / 713}, 1.375);
    const bool large = found.size() >= 10;
    components += large;
    specks += !large && !found.empty();
    for (const auto [x, y, z] : found) {
      View<float>{expected.data(), grid.box()}(x, y, z) = large;
    }
  }
  EXPECT_GT(components, 5);
  EXPECT_EQ(outcome.mask, expected);
  EXPECT_EQ(outcome.summary.components, components);
  EXPECT_EQ(outcome.summary.specks, specks);
  EXPECT_EQ(outcome.summary.voxels, std::ranges::count(expected, 1));
}

TEST(Segment, ShortageTellsTheMemoryThatWouldDo) {
  const std::vector<float> map = noise(cube, 1);
  const auto run = [&](std::size_t memory) {
    return segment_map(cube, map, plain_settings(), 1, {.memory = memory}).mask;
  };
  try {
    run(least_memory(cube));
    FAIL() << "the runs took no memory";
  } catch (const MemoryShortage& shortage) {
    EXPECT_EQ(run(shortage.least()), run(0));
    EXPECT_THROW(run(shortage.least() - 1), MemoryShortage);
  }
}

TEST(Segment, RefusesBadArguments) {
  const std::vector<float> map(cube.box().count());
  EXPECT_THROW(segment_map(cube, map, {}), std::invalid_argument);
  EXPECT_THROW(segment_map(cube, map, plain_settings(), -1), std::invalid_argument);
  EXPECT_THROW(segment_map(cube, map, plain_settings(), NAN), std::invalid_argument);
}

}  // namespace
}  // namespace orisco::segment
