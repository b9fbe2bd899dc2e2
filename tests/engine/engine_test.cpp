#include <atomic>
#include <numbers>
#include <numeric>

#include <fftw3.h>
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "orisco/engine/filter/zone.h"
#include "orisco/engine/resample/filler.h"
#include "orisco/engine/resample/interpolator.h"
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
  const Tiling tiling(image.grid.size, kernels[0].halo, 32, 14);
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
    scale.tiling = Tiling(scale.grid.size, scale.tiling.halo(), length, length);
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

TEST(Interpolator, EqualsTheCubicResamplerOnEveryVectorUnit) {
  const Index3 size{45, 20, 9};
  for (const Index3& from : {Index3{29, 13, 6}, {45, 7, 9}, {3, 20, 1}, size}) {
    Image coarse = test::with_noise(Image(Grid{from}), 1);
    Image expected(Grid{size});
    Scheduler scheduler({});
    Resampler(from, size, cubic).resample(coarse.view(), expected.view(), scheduler);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      for (const Box& patch : pieces_of(expected.grid.box(), {19, 16, 1})) {
        const Volume<float> result(Interpolator::padded(patch));
        Interpolator(from, size)
            .run(std::array<View<const float>, 1>{coarse.view()}, patch, result.data, 0);
        for_each_voxel(patch, [&](int x, int y, int z) {
          ASSERT_NEAR(result(x, y, z), expected(x, y, z), 1e-5) << hwy::TargetName(target);
        });
      }
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

TEST(Interpolator, GivesEachChannelOfBundlesAsTheCubicResamplerDoes) {
  const Index3 size{45, 20, 9};
  for (const Index3& from : {Index3{29, 13, 6}, {45, 7, 9}, {3, 20, 1}, size}) {
    Image coarse = test::with_noise(Image(Grid{from}), 1);
    Image expected(Grid{size});
    Scheduler scheduler({});
    Resampler(from, size, cubic).resample(coarse.view(), expected.view(), scheduler);
    const Interpolator interpolator(from, size);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      // Four planes at most are held, so the ring wraps.
      BundleWindow window(planes_of(coarse.grid.box(), 0, 4).count());
      for (const Box& patch : pieces_of(expected.grid.box(), {19, 16, 1})) {
        const Box source = interpolator.source(plane_of(expected.grid.box(), patch.begin[2]));
        for_each_voxel(window.slide_to(source), [&](int x, int y, int z) {
          Bundle& bundle = window.plane(z)(x, y, z);
          std::iota(bundle.begin(), bundle.end(), coarse(x, y, z));
        });
        const Volume<Bundle> result(Interpolator::padded(patch));
        interpolator.run(window, patch, result.data);
        for_each_voxel(patch, [&](int x, int y, int z) {
          const int channel = (x + y) % bundle_size;
          ASSERT_NEAR(result(x, y, z)[channel] - static_cast<float>(channel), expected(x, y, z),
                      5e-5)
              << hwy::TargetName(target);
        });
      }
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

TEST(Simd, TransposesAnyShapeOnEveryVectorUnit) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const Index3& shape : {Index3{3, 40, 1}, {37, 23, 1}, {16, 2, 1}, {32, 32, 1}}) {
      const Volume<float> matrix({{}, shape});
      const Volume<float> result({{}, {shape[1], shape[0], 1}});
      std::iota(matrix.begin(), matrix.end(), 0.0F);
      simd::transpose(matrix.data, shape[0], shape[1], shape[0], result.data, shape[1]);
      for_each_voxel(matrix.box, [&](int x, int y, int z) {
        ASSERT_EQ(result(y, x, z), matrix(x, y, z)) << hwy::TargetName(target);
      });
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Simd, RescalesAndCountsWhatIsFiniteOnEveryVectorUnit) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    std::vector<float> values(37, 5);
    values[2] = values[35] = HUGE_VALF;
    values[17] = NAN;
    values[3] = values[36] = -3e38F;
    EXPECT_EQ(simd::count_finite(values), 34);
    simd::rescale(values, 1, 2, 100);
    EXPECT_EQ(std::ranges::count(values, 8), 32) << hwy::TargetName(target);
    EXPECT_EQ(std::ranges::count(values, -100), 2);
    EXPECT_TRUE(std::isnan(values[2]) && std::isnan(values[17]) && std::isnan(values[35]));
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Fft, NeitherUsesNorChangesTheThreadsOfAHostProgram) {
  ASSERT_NE(fftwf_init_threads(), 0);
  const auto transformed = [] {
    constexpr int count = 2 * 96 * 64;
    const auto data = allocate<float>(count);
    std::iota(data.get(), data.get() + count, 0.1F);
    Fft(96, 64, Fft::Direction::forward)(data.get());
    return std::vector(data.get(), data.get() + count);
  };
  const std::vector<float> alone = transformed();
  fftwf_plan_with_nthreads(5);
  static int parallel_loops = 0;
  fftwf_threads_set_callback(
      [](void* (*)(char*), char*, std::size_t, int, void*) { ++parallel_loops; }, nullptr);
  EXPECT_EQ(transformed(), alone);
  EXPECT_EQ(parallel_loops, 0);
  EXPECT_EQ(fftwf_planner_nthreads(), 5);
  fftwf_threads_set_callback(nullptr, nullptr);
  fftwf_plan_with_nthreads(1);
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
