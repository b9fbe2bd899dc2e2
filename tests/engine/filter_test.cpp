#include <numbers>
#include <numeric>

#include <fftw3.h>
#include <gtest/gtest.h>

#include "orisco/engine/filter/mirrored_fft.h"
#include "orisco/engine/filter/scale_filter.h"
#include "orisco/engine/filter/zone.h"
#include "orisco/vessel/tube_measure.h"
#include "support/images.h"
#include "support/vector_units.h"

namespace orisco::engine {
namespace {

using test::Image;

/// The largest difference from the definition, for a batch that is no whole number of vectors.
double error_of_fft(int length, simd::Fft::Direction direction) {
  constexpr int batch = 11;
  const Image given = test::with_noise(Image(Grid{{2, batch, length}}), 1);
  Image result(given.grid);
  simd::Fft(length, batch, direction)(given.voxels.data(), result.voxels.data());
  const double step = (direction == simd::Fft::Direction::forward ? -2 : 2) * std::numbers::pi;
  double worst = 0;
  for_each_row(given.grid.box(), [&](int member, int k) {
    std::complex<double> sum = 0;
    for (int n = 0; n < length; ++n) {
      sum += std::complex<double>(given(0, member, n), given(1, member, n)) *
             std::polar(1.0, step * k * n / length);
    }
    const std::complex<double> found(result(0, member, k), result(1, member, k));
    worst = std::max(worst, std::abs(found - sum));
  });
  return worst;
}

TEST(Fft, EqualsTheDefinitionAtEveryLengthOnEveryVectorUnit) {
  test::on_each_vector_unit([] {
    for (const int length : simd::Fft::lengths) {
      using enum simd::Fft::Direction;
      EXPECT_LT(std::max(error_of_fft(length, forward), error_of_fft(length, inverse)),
                1e-6 * std::sqrt(length))
          << length;
    }
  });
  EXPECT_THROW(simd::Fft(20, 8, simd::Fft::Direction::forward), std::invalid_argument);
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
  // The top tiles are not full, and some have an odd height.
  const Image image = test::with_noise(Image(Grid{{41, 23, 19}, {1, 0.8, 1.3}}), 1);
  const wavelet::Wavelet wavelet({.degree = 3, .series_order = 12});
  auto harmonics = harmonics_of_parity(0, 3);
  std::ranges::copy(harmonics_of_parity(1, 3), std::back_inserter(harmonics));
  const auto kernels = harmonic_kernels(wavelet, 3, image.grid.spacing, harmonics);
  const Tiling tiling(image.grid.size, kernels[0].halo, 32, 14);
  const FilterBank bank(kernels, tiling);
  test::on_each_vector_unit([&] {
    FilterBank::Workspace workspace;
    double worst = 0;
    int compared = 0;
    for (const Box& tile : tiling.tiles(image.grid.box())) {
      bank.convolve(
          {image.voxels.data(), image.grid.box()}, tile, workspace, [&](const Responses& at) {
            const int lane = (at.first[0] + 3 * at.first[1]) % tile_lanes;
            const std::size_t k = (at.first[0] / 2 + at.first[1]) % kernels.size();
            if (const Index3 voxel = at.voxel(lane);
                voxel[1] < tile.end[1] && voxel[2] < tile.end[2]) {
              const double expected = direct_sum(image, kernels[k], voxel);
              worst =
                  std::max(worst, std::abs(at.values[k * tile_lanes + lane] * at.unit - expected));
              ++compared;
            }
          });
    }
    EXPECT_GT(compared, 900);
    EXPECT_LT(worst, 1e-6);
  });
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

TEST(MirroredFft, NeitherUsesNorChangesTheThreadsOfAHostProgram) {
  ASSERT_NE(fftwf_init_threads(), 0);
  const auto transformed = [] {
    constexpr int count = 2 * 96 * 64;
    const auto data = allocate<float>(count);
    std::iota(data.get(), data.get() + count, 0.1F);
    MirroredFft({96, 128, 128, 1}, false, MirroredFft::Direction::forward)(data.get());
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

}  // namespace
}  // namespace orisco::engine
