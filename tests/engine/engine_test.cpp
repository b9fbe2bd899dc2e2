#include <atomic>
#include <numbers>

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "orisco/engine/filter/zone.h"
#include "orisco/engine/resample/filler.h"
#include "orisco/engine/resample/morphology.h"
#include "orisco/engine/survey/probe.h"
#include "orisco/vessel/tube_measure.h"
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

double direct_sum(const Image& image, const Kernel& kernel, const Index3& at) {
  const Index3& size = image.grid.size;
  double sum = 0;
  for_each_voxel(grown({{}, {1, 1, 1}}, kernel.halo), [&](int x, int y, int z) {
    sum += kernel(x, y, z) * image(mirrored(at[0] - x, size[0]), mirrored(at[1] - y, size[1]),
                                   mirrored(at[2] - z, size[2]));
  });
  return sum;
}

TEST(FilterBank, EqualsDirectConvolutionOnEveryVectorUnit) {
  const Image image = test::with_noise(Image(Grid{{41, 23, 19}, {1, 0.8, 1.3}}), 1);
  const wavelet::Wavelet wavelet({.degree = 3, .series_order = 12});
  auto harmonics = harmonics_of_parity(0, 3);
  std::ranges::copy(harmonics_of_parity(1, 3), std::back_inserter(harmonics));
  const auto kernels = harmonic_kernels(wavelet, 3, image.grid.spacing, harmonics);
  const Tiling tiling(image.grid.size, kernels[0].halo, {32, 32});
  const FilterBank bank(kernels, tiling);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    FilterBank::Workspace workspace;
    double worst = 0;
    int compared = 0;
    for (const Box& tile : tiling.tiles(image.grid.box())) {
      bank.convolve(
          {image.voxels.data(), image.grid.box()}, tile, workspace, [&](const Responses& at) {
            const int lane = (at.x + 3 * at.y) % tile_depth;
            const std::size_t k = (at.x / 2 + at.y) % kernels.size();
            if (const int z = tile.begin[2] + plane_of_lane(lane); z < tile.end[2]) {
              const double expected = direct_sum(image, kernels[k], {at.x, at.y, z});
              worst =
                  std::max(worst, std::abs(at.values[k * tile_depth + lane] * at.unit - expected));
              ++compared;
            }
          });
    }
    EXPECT_GT(compared, 900);
    EXPECT_LT(worst, 1e-6) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(FilterBank, TileSeamsDoNotShowAgainstOneLargeTile) {
  const Image image = test::with_noise(test::drawn({{80, 80, 16}}, test::tube({3, 2, 0.2}, 3)), 10);
  const wavelet::Wavelet wavelet({});
  const vessel::TubeMeasure measure(wavelet, false);
  const auto tubes = [&](int length) {
    Scale scale(wavelet, 3, image.grid);
    scale.tiling = Tiling(scale.grid.size, scale.tiling.halo(), {length, length});
    Image band(image.grid);
    Image tube(image.grid);
    Scheduler scheduler({});
    ScaleFilter::Workspace workspace(scheduler);
    ScaleFilter(scale, wavelet, measure)
        .run({image.voxels.data(), image.grid.box()}, std::array{band.view(), tube.view()},
             workspace, scheduler);
    return tube;
  };
  const Image whole = tubes(128);
  EXPECT_LT(largest_difference(tubes(32), whole), 1e-3 * peak(whole));
}

TEST(Resampler, CarriesASlowWaveToACoarserGrid) {
  const auto wave = [](int size) {
    Image image(Grid{{size, size, size}});
    const auto along = [&](int i, int halves) {
      return std::cos(std::numbers::pi * halves * (i + 0.5) / size);
    };
    for_each_voxel(image.grid.box(), [&](int x, int y, int z) {
      image.view()(x, y, z) = static_cast<float>(along(x, 3) * along(y, 5) * along(z, 2));
    });
    return image;
  };
  Image fine = wave(40);
  Image coarse(Grid{{17, 17, 17}});
  Scheduler scheduler({});
  Resampler(fine.grid.size, coarse.grid.size, band_limited)
      .resample(fine.view(), coarse.view(), scheduler);
  EXPECT_LT(largest_difference(coarse, wave(17)), 0.015);
}

TEST(Morphology, DilationIsTheLargestValueNearby) {
  Image image = test::with_noise(Image(Grid{{21, 9, 7}}), 1);
  Scheduler scheduler({});
  const Index3 reach{3, 1, 2};
  const Volume<float> result = dilated(image.view(), reach, image.grid.box(), scheduler);
  for_each_voxel(result.box, [&](int x, int y, int z) {
    float most = -HUGE_VALF;
    for_each_voxel(intersection(grown({{x, y, z}, {x + 1, y + 1, z + 1}}, reach), result.box),
                   [&](int i, int j, int k) { most = std::max(most, image(i, j, k)); });
    ASSERT_EQ(result(x, y, z), most);
  });
}

TEST(Filler, ContinuesTheValuesAroundAHole) {
  const Grid grid{{40, 40, 40}};
  const Image holed =
      test::sampled(grid, [](const Vector3& p) { return length(p) < 12 ? NAN : -700; });
  Image filled(grid);
  Scheduler scheduler({});
  Filler(holed.scan(), 4).read(filled.view(), scheduler);
  EXPECT_LT(largest_difference(filled, Image(grid, -700)), 0.01);
}

TEST(Noise, EstimateFindsTheDeviationBesideVesselsAndPadding) {
  const Grid grid{{96, 96, 40}, {0.7, 0.7, 2}};
  Image image = test::with_noise(test::drawn(grid, test::tube({1, 2, 1}, 2)), 12);
  EXPECT_NEAR(cautious_noise(image.scan(), {}), 12, 0.8);
  std::fill_n(image.voxels.begin(), image.voxels.size() / 2, NAN);
  EXPECT_NEAR(cautious_noise(image.scan(), {}), 12, 0.8);
}

}  // namespace
}  // namespace orisco::engine
