#include "orisco/vessel/vesselness.h"

#include <numbers>

#include <gmock/gmock.h>

#include "orisco/engine/volume.h"
#include "orisco/phantom/phantom.h"
#include "orisco/vessel/readout/readout.h"
#include "orisco/vessel/readout/statistics.h"
#include "orisco/vessel/seeds.h"
#include "orisco/vessel/weighted/weighted.h"
#include "orisco/wavelet/family.h"
#include "support/images.h"

namespace orisco {
namespace {

using namespace test;
using testing::HasSubstr;
using testing::ThrowsMessage;

Image phantom_image(const phantom::Settings& settings, const Grid& grid) {
  Image image(grid);
  image.voxels = phantom::generate(settings, grid).image;
  return image;
}

Image computed(const Scan& scan, const VesselnessSettings& settings, std::optional<Box> region = {},
               const Execution& execution = {}) {
  Image result(scan.grid);
  vesselness(scan, settings,
             {.write = [&](const VesselnessMaps& maps) { result.writer()(maps.vesselness); },
              .region = region},
             execution);
  return result;
}

TEST(VesselMaps, AreTheSameWhereTheWorkOutsideAMaskIsLeftOut) {
  namespace readout = vessel::readout;
  for (const Grid& grid : {Grid{{200, 150, 70}}, Grid{{190, 40, 90}, {0.6, 2, 1}}}) {
    const auto tubes = [](const Vector3& at) {
      return std::cos(0.5 * at.x) + std::cos(0.5 * at.z) > 1.5 ? 100.0 : 0;
    };
    const Image image = with_noise(sampled(grid, tubes), 10);
    Image mask(grid);
    const View<float> inside{mask.voxels.data(), grid.box()};
    for (const Box& island : {Box{{57, 3, 17}, {84, 37, 33}}, Box{{0, 0, 60}, {9, 22, 70}},
                              Box{{167, 20, 47}, {168, 21, 48}}}) {
      engine::for_each_voxel(island, [&](int x, int y, int z) { inside(x, y, z) = 1; });
    }
    const Scan scan = masked(image.scan(), mask.scan());
    const VesselnessSettings settings = complete({}, image.scan());

    // A trace of a share in each bin makes all work count as needed, and changes no mean.
    const Grid bins = readout::overview_grid(settings, grid);
    Image values(bins);
    Image shares(bins);
    engine::Scheduler scheduler({});
    readout::sum_bins(readout::normalised(scan, settings), bins, {values.voxels.data(), bins.box()},
                      {shares.voxels.data(), bins.box()}, scheduler, 0);
    const Image traces = mapped(shares, [](float share) { return share == 0 ? 1e-30F : share; });
    const readout::BinSums sums{values.scan(), traces.scan()};
    Image expected(grid);
    readout::run(scan, settings,
                 {.write = [&](const VesselnessMaps& maps) { expected.writer()(maps.vesselness); }},
                 {}, &sums);
    EXPECT_GT(peak(expected), 10);
    EXPECT_EQ(largest_difference(computed(scan, settings), expected), 0);
  }
}

TEST(VesselMaps, GiveTheRadiusAndDirectionOnTheAxis) {
  for (const Grid& grid : {Grid{{64, 64, 64}}, oblique({{64, 64, 64}})}) {
    for (const double radius : {1.5, 2.2, 3.0, 4.5, 6.0, 8.0}) {
      const Vector3 n = normalized({radius, -3, 2});
      const Image image = drawn(grid, tube(n, radius));
      double found = 0;
      Vector3 direction;
      const auto write = [&](const VesselnessMaps& maps) {
        const auto [x, y, z] = maps.direction(32, 32, 32);
        direction = {x, y, z};
        found = maps.radius(32, 32, 32);
      };
      vesselness(image.scan(), {1.5, 8}, {write, true, true, Box{{32, 32, 32}, {33, 33, 33}}});
      EXPECT_NEAR(found / radius, 1, 0.2) << radius;
      EXPECT_GT(std::abs(dot(direction, n)), std::cos(5 * std::numbers::pi / 180)) << radius;
      EXPECT_NEAR(length(direction), 1, 1e-6);
    }
  }
}

void expect_identical_bits(const VesselnessSettings& given, bool reads_a_part) {
  Image image = phantom_image({.kind = phantom::Kind::ct}, {{330, 110, 50}, {1, 1, 1.5}});
  std::fill_n(&image.view()(0, 0, 30), 5000, NAN);
  const VesselnessSettings settings = complete(given, image.scan());
  const Image whole = computed(image.scan(), settings);

  std::size_t least = 0;
  try {
    vesselness_memory(settings, image.grid, {}, {.memory = 1});
  } catch (const MemoryShortage& shortage) {
    least = shortage.least();
  }
  ASSERT_LT(least, vesselness_memory(settings, image.grid, {}));
  EXPECT_EQ(computed(image.scan(), settings, {}, {.memory = least}).voxels, whole.voxels);
  EXPECT_THROW(computed(image.scan(), settings, {}, {.memory = least - 1}), MemoryShortage);

  const Box region{{300, 13, 21}, {320, 40, 45}};
  const Box source = vesselness_source(settings, image.grid, region);
  EXPECT_EQ(source.count() < image.grid.box().count(), reads_a_part);
  const Scan guarded{image.grid, [&](View<float> view) {
                       EXPECT_TRUE(source.contains(view.box));
                       image.scan().read(view);
                     }};
  const Image part = computed(guarded, settings, region);
  engine::for_each_voxel(region,
                         [&](int x, int y, int z) { ASSERT_EQ(part(x, y, z), whole(x, y, z)); });
}

TEST(VesselStreaming, AnyRegionAndMemoryGiveIdenticalBits) {
  expect_identical_bits({}, false);
}

TEST(VesselStreaming, ASmallRadiusReadsOnlyAroundTheRegion) {
  expect_identical_bits({.max_radius = 3}, true);
}

TEST(VesselStreaming, TheWeightedMeasureDoesSoToo) {
  expect_identical_bits({.max_radius = 3, .limit = 200}, true);
}

TEST(VesselSettings, EachChangesTheResult) {
  const Image image = phantom_image({.noise = 20}, {{48, 48, 48}});
  const std::vector<VesselnessSettings> all{
      {},
      {.min_radius = 2},
      {.max_radius = 3},
      {.weights = {1, 5}},
      {.noise = 60},
      {.remove_background = true},
      {.limit = 50},
      {.dark = true},
      {.window = Interval{20, 70}},
      {.contrast = 50},
      {.wavelet = {.degree = 4}},
      {.wavelet = wavelet::designs({}).front()},
      {.wavelet = wavelet::designs({.profile = wavelet::Family::Profile::multi_scale, .degree = 4})
                      .back()}};
  const Image usual = computed(image.scan(), all[0]);
  for (std::size_t i = 1; i < all.size(); ++i) {
    const double difference = largest_difference(computed(image.scan(), all[i]), usual);
    EXPECT_TRUE(difference > 1 && std::isfinite(difference)) << i;
  }
  EXPECT_EQ(peak(computed(image.scan(), {.contrast = 50})), 1);
}

TEST(WeightedMeasure, EstimatesFollowTheScan) {
  const Grid grid{{80, 80, 80}};
  const auto estimate = [&](const phantom::Settings& settings) {
    return vessel::weighted::complete({}, phantom_image(settings, grid).scan(), {});
  };
  const VesselnessSettings thin = estimate({.min_radius = 0.9, .max_radius = 1.5, .noise = 20});
  const VesselnessSettings wide = estimate({.min_radius = 3, .max_radius = 7, .noise = 100});
  EXPECT_LT(thin.min_radius, 1.3);
  EXPECT_GT(thin.weights.front(), 2 * thin.weights.back());
  EXPECT_GT(wide.min_radius, thin.min_radius);
  EXPECT_LT(wide.weights.front(), wide.weights.back() / 5);
  EXPECT_NEAR(wide.noise.value(), 100, 6);
  EXPECT_EQ(wide.remove_background, false);
  EXPECT_EQ(estimate({.kind = phantom::Kind::ct}).remove_background, true);
  EXPECT_EQ(estimate({.noise = 2}).limit, HUGE_VAL);
}

TEST(WeightedMeasure, AmongStrongEdgesTheFinestAndWidestScalesAreHeldBack) {
  const Image ct = phantom_image({.kind = phantom::Kind::ct}, {{96, 96, 24}, {1, 1, 4}});
  const VesselnessSettings settings = complete({.remove_background = true}, ct.scan());
  EXPECT_LT(settings.max_radius, 9);
  EXPECT_LT(settings.weights.front(), 0.7);
}

TEST(WeightedMeasure, DefaultRadiiFollowTheMedianSpacing) {
  // Thick slices widen the range by the square root of their thickness.
  for (const auto& [spacing, voxel, widening] :
       {std::tuple(std::array{1.0, 1.0, 5.0}, 1.0, std::sqrt(5)),
        {{3, 3, 1}, 3, 1},
        {{3e-4, 3e-4, 3e-4}, 3e-4, 1}}) {
    const Grid grid{{48, 48, 48}, spacing};
    const VesselnessSettings settings =
        complete({.limit = 1000}, drawn(grid, tube({0, 0, 1}, 3 * voxel)).scan());
    EXPECT_NEAR(settings.min_radius.value() / voxel, 1.15, 0.01);
    EXPECT_NEAR(settings.max_radius.value() / voxel, 7.4 * widening, 0.01);
  }
}

TEST(VesselSettings, CompletedOnesGiveTheSameBitsAndTellTheNoise) {
  const Image image = phantom_image({.noise = 40}, {{64, 64, 64}});
  const VesselnessSettings settings = complete({}, image.scan());
  EXPECT_TRUE(settings.is_complete());
  EXPECT_NEAR(settings.noise.value(), 40, 4);
  EXPECT_EQ(computed(image.scan(), settings).voxels, computed(image.scan(), {}).voxels);
  EXPECT_FALSE(looks_inverted(settings));
  EXPECT_TRUE(looks_inverted(complete({.dark = true}, image.scan())));
}

TEST(VesselSettings, BadOnesAreRefusedByName) {
  const auto refusal = [](const VesselnessSettings& settings, const Grid& grid = {{40, 40, 40}}) {
    return [=] { check(settings, grid); };
  };
  using Refused = std::invalid_argument;
  EXPECT_THAT(refusal({4, 2}), ThrowsMessage<Refused>(HasSubstr("above the maximum")));
  EXPECT_THAT(refusal({0.1, 2}), ThrowsMessage<Refused>(HasSubstr("from 0.5 to 20")));
  EXPECT_THAT(refusal({1, 50}), ThrowsMessage<Refused>(HasSubstr("does not fit")));
  EXPECT_THAT(refusal({NAN}), ThrowsMessage<Refused>(HasSubstr("minimum radius")));
  EXPECT_THAT(refusal({.window = Interval{3, 3}}), ThrowsMessage<Refused>(HasSubstr("window")));
  EXPECT_THAT(refusal({}, {{40, 40, 1}}), ThrowsMessage<Refused>(HasSubstr("40 x 40 x 1")));
  EXPECT_THAT(refusal({}, {{9, 9, 9}, {1, 0, 1}}), ThrowsMessage<Refused>(HasSubstr("spacing")));
}

TEST(VesselGrids, ThinStacksAndTinyImagesWork) {
  for (const int slices : {2, 3, 10}) {
    const Image image = drawn({{50, 50, slices}}, tube({0, 0, 1}, 3));
    EXPECT_GT(computed(image.scan(), {}).centre(), 80) << slices;
  }
  EXPECT_TRUE(std::isfinite(peak(computed(with_noise(Image(Grid{{2, 2, 2}}), 1).scan(), {}))));
  EXPECT_EQ(peak(computed(Image(Grid{{20, 20, 20}}, NAN).scan(), {})), 0);
}

TEST(VesselGrids, VoxelsThatAreNotFiniteLeaveTheRestUnharmed) {
  const Image clean = drawn({{56, 56, 56}}, tube({1, 0, 0}, 3));
  Image holed = clean;
  holed.view()(10, 10, 10) = NAN;
  holed.view()(40, 45, 12) = HUGE_VALF;
  EXPECT_LT(largest_difference(computed(holed.scan(), {}), computed(clean.scan(), {})), 0.5);
}

TEST(VesselSeeds, SetThePolarityAndARangeAroundTheVessel) {
  const Grid grid = oblique({{60, 60, 60}, {0.5, 0.5, 0.5}});
  const Image bright = with_noise(drawn(grid, tube({1, 2, 0}, 2)), 15);
  const Vector3 seed = grid.position({30, 30, 30});
  for (const bool dark : {false, true}) {
    const Image image = dark ? mapped(bright, std::negate()) : bright;
    const VesselnessSettings settings = vessel::with_seeds({}, image.scan(), {seed}, {});
    EXPECT_EQ(settings.dark, dark);
    EXPECT_NEAR(std::sqrt(settings.min_radius.value() * settings.max_radius.value()), 2, 0.6);
  }
  EXPECT_THAT(
      [&] {
        vessel::with_seeds({}, bright.scan(), {{500, 0, 0}}, {});
      },
      ThrowsMessage<std::invalid_argument>(HasSubstr("outside")));
}

}  // namespace
}  // namespace orisco
