#include "orisco/score/score.h"

#include <numbers>

#include <gmock/gmock.h>

#include "orisco/engine/volume.h"
#include "orisco/score/wavelet_image.h"
#include "support/images.h"

namespace orisco {
namespace {

using namespace test;
using std::numbers::pi;
using Method = ReconstructionSettings::Method;
using Score = std::vector<Image>;

const Grid small = oblique({{24, 21, 18}, {1, 1, 0.8}});
const wavelet::Family multi_scale{.profile = wavelet::Family::Profile::multi_scale};

Score score_of(const Image& image, const ScoreSettings& settings = {},
               const Execution& execution = {}) {
  Score score(ScoreLayout(settings).volumes, Image(image.grid));
  orientation_score(image.scan(), settings,
                    {[&](int volume, View<const float> piece) { score[volume].writer()(piece); }},
                    execution);
  return score;
}

Image inverse(const Score& score, const ScoreSettings& settings,
              const ReconstructionSettings& how) {
  std::vector<Scan> scans;
  std::ranges::transform(score, std::back_inserter(scans), &Image::scan);
  Image image(score[0].grid);
  reconstruct(scans, settings, how, image.writer());
  return image;
}

/// A sum of waves that suit the mirrored faces, each times gain(its |k| over the ball's radius).
Image waves(const Grid& grid, const std::function<double(double)>& gain) {
  Image image(grid);
  for (int i = 0; i < 60; ++i) {
    const Index3 halves{i * 7 % grid.size[0], i * 5 % 13, i * 3 % 11};
    std::array<double, 3> k{};
    for (int axis = 0; axis < 3; ++axis) {
      k[axis] = pi * halves[axis] / grid.size[axis];
    }
    const double rho =
        std::hypot(k[0] / grid.spacing[0], k[1] / grid.spacing[1], k[2] / grid.spacing[2]) / pi;
    const double amplitude = gain(rho) * std::sin(i + 1.0);
    engine::for_each_voxel(grid.box(), [&](int x, int y, int z) {
      image.view()(x, y, z) +=
          static_cast<float>(amplitude * std::cos(k[0] * (x + 0.5)) * std::cos(k[1] * (y + 0.5)) *
                             std::cos(k[2] * (z + 0.5)));
    });
  }
  return image;
}

double relative_error(const Image& image, const Image& truth) {
  return rms_difference(image, truth) / rms_difference(truth, Image(truth.grid));
}

TEST(Score, EqualsDirectCorrelationWithTheAnalyticKernel) {
  const Image image = with_noise(Image(small), 1);
  const ScoreSettings settings{.directions = sphere::weigh_directions({{1, -2, 0.5}})};
  const Score score = score_of(image, settings);
  Grid around = small;
  around.size = {41, 41, 51};
  const auto taps = wavelet_image({.direction = {1, -2, 0.5}}, around, around.box());
  const View<const std::complex<float>> kernel{taps.data(), shifted(around.box(), {-20, -20, -25})};
  for (const Index3& at : {Index3{12, 10, 9}, {0, 0, 0}, {23, 4, 16}, {7, 20, 2}}) {
    std::complex<double> sum;
    engine::for_each_voxel(kernel.box, [&](int x, int y, int z) {
      sum += std::conj(kernel(x, y, z)) * image(engine::mirrored(at[0] + x, 24),
                                                engine::mirrored(at[1] + y, 21),
                                                engine::mirrored(at[2] + z, 18));
    });
    EXPECT_NEAR(score[0](at[0], at[1], at[2]), sum.real(), 1e-3 * peak(score[0]));
    EXPECT_NEAR(score[1](at[0], at[1], at[2]), sum.imag(), 1e-3 * peak(score[1]));
  }
}

TEST(Score, TurningTheInputByARightAngleTurnsTheScore) {
  const Image image = with_noise(Image(Grid{{20, 20, 14}}), 1);
  const auto turned = [](const Image& from) {
    Image to(from.grid);
    engine::for_each_voxel(from.grid.box(),
                           [&](int x, int y, int z) { to.view()(19 - y, x, z) = from(x, y, z); });
    return to;
  };
  const Score score = score_of(image, {.directions = sphere::weigh_directions({{3, 1, 2}})});
  const Score other =
      score_of(turned(image), {.directions = sphere::weigh_directions({{-1, 3, 2}})});
  EXPECT_LT(relative_error(other[0], turned(score[0])), 1e-5);
  EXPECT_LT(relative_error(other[1], turned(score[1])), 1e-5);
}

TEST(Score, CrossingTubesGiveTwoSeparatePeaks) {
  const auto along = [](double degrees) {
    return Vector3{std::cos(degrees * pi / 180), std::sin(degrees * pi / 180), 0};
  };
  for (const double angle : {60.0, 90.0}) {
    const Image image =
        drawn({{40, 40, 24}}, any_of({tube(along(0), 1.5), tube(along(angle), 1.5)}));
    const Score score =
        score_of(image, {.directions = sphere::weigh_directions(
                             {along(0), along(angle / 2), along(angle), along(-30)}),
                         .part = ScorePart::real});
    EXPECT_NEAR(score[0].centre() / score[2].centre(), 1, 0.05);
    EXPECT_LT(score[1].centre(), 0.95 * score[0].centre()) << angle;
    EXPECT_LT(score[3].centre(), 0.95 * score[0].centre()) << angle;
  }
}

TEST(Score, EachPartIsThatOfTheComplexScore) {
  const Image image = with_noise(Image(small), 1);
  const Score complex = score_of(image);
  ASSERT_EQ(complex.size(), 43);
  EXPECT_EQ(score_of(image, {.part = ScorePart::real})[5].voxels, complex[10].voxels);
  EXPECT_EQ(score_of(image, {.part = ScorePart::imaginary})[5].voxels, complex[11].voxels);
  EXPECT_FLOAT_EQ(score_of(image, {.part = ScorePart::magnitude})[5].centre(),
                  std::hypot(complex[10].centre(), complex[11].centre()));
}

TEST(Score, ThreadsAndMemoryGiveIdenticalBits) {
  const Image image = with_noise(Image(small), 1);
  const Score whole = score_of(image, {}, {.threads = 1});
  try {
    score_of(image, {}, {.threads = 2, .memory = 1});
    FAIL();
  } catch (const MemoryShortage& shortage) {
    EXPECT_TRUE(std::ranges::equal(score_of(image, {}, {2, shortage.least()}), whole, {},
                                   &Image::voxels, &Image::voxels));
  }
}

TEST(Inverse, WithTheRemainderGivesBackTheImage) {
  const Image image = with_noise(Image(small, 500), 100);
  for (const ScoreSettings& settings :
       {ScoreSettings{}, {.family = multi_scale, .part = ScorePart::real}}) {
    for (const Method method : {Method::summation, Method::least_squares}) {
      EXPECT_LT(relative_error(inverse(score_of(image, settings), settings, {method}), image),
                1e-5);
    }
  }
}

TEST(Inverse, SummationAloneIsTheImageFilteredByTheProfile) {
  const auto flattened = [](double rho) {  // Janssen's Figure 2b.
    const double x = rho * rho;
    return rho < 1 ? std::pow(7, 7) / std::pow(6, 6) * x * std::pow(1 - x, 6) *
                         (1 + 343.0 / 12 * std::pow(x - 1 / 7.0, 2))
                   : 0;
  };
  const Score score = score_of(waves(small, [](double /*rho*/) { return 1; }));
  EXPECT_LT(relative_error(inverse(score, {}, {Method::summation, false}), waves(small, flattened)),
            0.01);
}

TEST(Inverse, LeastSquaresAloneRecoversASignalInThePassBand) {
  const Image signal = waves(small, [](double rho) { return rho > 0.2 && rho < 0.7 ? 1 : 0; });
  for (const ScoreSettings& settings :
       {ScoreSettings{}, {.part = ScorePart::real}, {.family = multi_scale}}) {
    const Image result =
        inverse(score_of(signal, settings), settings, {Method::least_squares, false});
    EXPECT_LT(relative_error(result, signal), 1e-4);
  }
}

TEST(Inverse, LeastSquaresComesNearerToAnEditedScoreThanSummation) {
  Score edited = score_of(with_noise(Image(small), 1));
  std::fill_n(edited.begin(), 20, Image(small));
  const auto misfit = [&](Method method) {
    const Score score = score_of(inverse(edited, {}, {method}));
    double sum = 0;
    for (std::size_t i = 0; i < 42; ++i) {
      sum += ScoreSettings().directions[i / 2].weight *
             std::pow(rms_difference(score[i], edited[i]), 2);
    }
    return sum;
  };
  EXPECT_LT(misfit(Method::least_squares), 0.95 * misfit(Method::summation));
}

TEST(Inverse, KeepsWhatTookNoPartAndRefusesAMagnitude) {
  Image image = with_noise(Image(small), 1);
  image.view()(3, 4, 5) = NAN;
  for (const Method method : {Method::summation, Method::least_squares}) {
    const Image result = inverse(score_of(image), {}, {method});
    EXPECT_TRUE(std::isnan(result(3, 4, 5)));
    EXPECT_NEAR(result.centre(), image.centre(), 0.01);
  }
  const ScoreSettings settings{.part = ScorePart::magnitude};
  EXPECT_THROW(inverse(score_of(image, settings), settings, {}), std::invalid_argument);
}

}  // namespace
}  // namespace orisco
