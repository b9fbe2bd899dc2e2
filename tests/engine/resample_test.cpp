#include <numbers>
#include <numeric>

#include <gtest/gtest.h>

#include "orisco/engine/resample/filler.h"
#include "orisco/engine/resample/interpolator.h"
#include "orisco/engine/resample/morphology.h"
#include "orisco/engine/resample/transpose_simd.h"
#include "support/images.h"
#include "support/vector_units.h"

namespace orisco::engine {
namespace {

using test::Image;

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

/// Noise on a coarser grid, and what the cubic Resampler makes of it.
class Interpolation : public testing::TestWithParam<Index3> {
 protected:
  static constexpr Index3 size{45, 20, 9};

  Interpolation() {
    Scheduler scheduler({});
    Resampler(GetParam(), size, cubic).resample(coarse.view(), expected.view(), scheduler);
  }

  /// Calls check(patch, bundles), whose channel i is the noise plus i.
  template <typename Check>
  void for_each_patch(const Check& check) {
    test::on_each_vector_unit([&] {
      // Four planes at most are held, so the ring wraps.
      BundleWindow window(planes_of(coarse.grid.box(), 0, 4).count());
      for (const Box& patch : pieces_of(expected.grid.box(), {19, 16, 1})) {
        const Box source = interpolator.source(plane_of(expected.grid.box(), patch.begin[2]));
        for_each_voxel(window.slide_to(source), [&](int x, int y, int z) {
          Bundle& bundle = window.plane(z)(x, y, z);
          std::iota(bundle.begin(), bundle.end(), coarse(x, y, z));
        });
        check(patch, window);
      }
    });
  }

  Image coarse = test::with_noise(Image(Grid{GetParam()}), 1);
  Image expected{Grid{size}};
  Interpolator interpolator{GetParam(), size};
};

INSTANTIATE_TEST_SUITE_P(Grids, Interpolation,
                         testing::Values(Index3{29, 13, 6}, Index3{45, 7, 9}, Index3{3, 20, 1},
                                         Index3{45, 20, 9}));

TEST_P(Interpolation, OfAnImageEqualsTheCubicResampler) {
  for_each_patch([&](const Box& patch, const BundleWindow& /*bundles*/) {
    const Volume<float> result(Interpolator::padded(patch));
    interpolator.run(std::array<View<const float>, 1>{coarse.view()}, patch, result.data, 0);
    for_each_voxel(
        patch, [&](int x, int y, int z) { ASSERT_NEAR(result(x, y, z), expected(x, y, z), 1e-5); });
  });
}

TEST_P(Interpolation, OfBundlesDoesSoInEachChannel) {
  for_each_patch([&](const Box& patch, const BundleWindow& bundles) {
    const Box padded = Interpolator::padded(patch);
    const Volumes channels(bundle_size, padded);
    interpolator.run(bundles, patch, channels[0].data, padded.count());
    for_each_voxel(patch, [&](int x, int y, int z) {
      const int channel = (x + y) % bundle_size;
      ASSERT_NEAR(channels[channel](x, y, z) - static_cast<float>(channel), expected(x, y, z),
                  5e-5);
    });
  });
}

TEST_P(Interpolation, OfPickedBundlesDoesSoToo) {
  for_each_patch([&](const Box& patch, const BundleWindow& bundles) {
    for_each_row(patch, [&](int y, int z) {
      std::vector<int> xs;
      for (int x = patch.begin[0]; x < patch.end[0]; x += 1 + y % 9) {
        xs.push_back(x);
      }
      std::vector<Bundle> picked(xs.size());
      interpolator.pick(bundles, xs, y, z, picked.data());
      for (std::size_t i = 0; i < xs.size(); ++i) {
        const int channel = (xs[i] + y) % bundle_size;
        ASSERT_NEAR(picked[i][channel] - static_cast<float>(channel), expected(xs[i], y, z), 5e-5);
      }
    });
  });
}

TEST(Transposition, TakesAnyShapeOnEveryVectorUnit) {
  test::on_each_vector_unit([&] {
    for (const Index3& shape : {Index3{3, 40, 1}, {37, 23, 1}, {16, 2, 1}, {32, 32, 1}}) {
      const Volume<float> matrix({{}, shape});
      const Volume<float> result({{}, {shape[1], shape[0], 1}});
      std::iota(matrix.begin(), matrix.end(), 0.0F);
      simd::transpose(matrix.data, shape[0], shape[1], shape[0], result.data, shape[1]);
      for_each_voxel(matrix.box,
                     [&](int x, int y, int z) { ASSERT_EQ(result(y, x, z), matrix(x, y, z)); });
    }
  });
}

TEST(Transposition, InterleavesRowsFromAnywhereAndPartsThemAgain) {
  test::on_each_vector_unit([] {
    std::vector rows(21, std::vector<float>(38));
    std::vector<float*> starts;
    for (std::vector<float>& row : rows) {
      std::iota(row.begin(), row.end(), 100 * starts.size());
      starts.push_back(row.data());
    }
    const auto given = rows;
    const Volume<float> result({{}, {21, 38, 1}});
    simd::interleave(starts, 38, result.data);
    for_each_voxel(result.box, [&](int x, int y, int z) {
      ASSERT_EQ(result(x, y, z), 100 * x + y);
      rows[x][y] = 0;
    });
    simd::deinterleave(result.data, 38, starts);
    EXPECT_EQ(rows, given);
  });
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

}  // namespace
}  // namespace orisco::engine
