#include "orisco/wavelet/wavelet.h"

#include <numbers>

#include "numeric/checks.h"
#include "orisco/numeric/maximum.h"
#include "orisco/wavelet/family.h"
#include "orisco/wavelet/frame.h"

namespace orisco::wavelet {
namespace {

using std::numbers::pi;
using Complex = std::complex<double>;

constexpr auto multi_scale = Family::Profile::multi_scale;

std::vector<Wavelet> wavelets(const Family& family) {
  const std::vector<Design> all = designs(family);
  return {all.begin(), all.end()};
}

Maximum top(const zernike::Profile& profile) {
  return find_maximum(profile, 0, 1, 1000);
}

void widen(Bounds& bounds, double value) {
  bounds = {std::min(bounds.lower, value), std::max(bounds.upper, value)};
}

void record(const std::string& name, double value) {
  testing::Test::RecordProperty(name, testing::PrintToString(value));
}

/// The inverse discrete Fourier transform of a cube of side 2 half + 1 whose origin is its middle.
std::vector<Complex> inverse_dft(std::vector<Complex> cube, int half) {
  const int side = 2 * half + 1;
  for (int axis = 0; axis < 3; ++axis) {  // Each pass turns the slowest axis into the fastest.
    std::vector<Complex> next(cube.size());
    for (int k = 0; k < side; ++k) {
      for (int x = 0; x < side; ++x) {
        const Complex wave = std::polar(1.0, 2 * pi * (k - half) * (x - half) / side);
        for (int rest = 0; rest < side * side; ++rest) {
          next[rest * side + x] += wave * cube[k * side * side + rest];
        }
      }
    }
    cube = std::move(next);
  }
  return cube;
}

double kernel_error(const Wavelet& wavelet, int half) {
  const Vector3 direction{0.3, -0.5, 0.8};
  std::vector<Vector3> lattice;
  std::vector<Complex> spectrum;
  for (int z = -half; z <= half; ++z) {
    for (int y = -half; y <= half; ++y) {
      for (int x = -half; x <= half; ++x) {
        lattice.push_back({1.0 * x, 1.0 * y, 1.0 * z});
        spectrum.emplace_back(wavelet.spectrum(1.0 / half * lattice.back(), direction));
      }
    }
  }
  const std::vector<Complex> sampled = inverse_dft(spectrum, half);
  double error = 0;
  double peak = 0;
  for (std::size_t i = 0; i < lattice.size(); ++i) {
    const Complex value = wavelet.kernel(2 * pi * half / (2 * half + 1) * lattice[i], direction);
    EXPECT_TRUE(std::isfinite(std::abs(value)));
    error = std::max(error, std::abs(value - sampled[i] / std::pow(2 * pi * half, 3)));
    peak = std::max(peak, std::abs(value));
  }
  return error / peak;
}

TEST(Wavelet, KernelIsTheInverseTransformOfTheSpectrum) {
  const double all_scale = kernel_error(wavelets({})[0], 18);
  const double one_scale = kernel_error(wavelets({.profile = multi_scale})[1], 22);
  const double own = kernel_error(
      Wavelet({{1.5, 3.5, [](double rho) { return std::exp(-rho); }}, 5, 21, {Cap::Shape::bump}}),
      20);
  EXPECT_LT(std::max({all_scale, one_scale, own}), 1e-4);
  record("all_scale", all_scale);
  record("one_scale", one_scale);
  record("own", own);
}

TEST(Wavelet, DefaultDesignIsItsProfileUnderAPointCap) {
  const Wavelet wavelet{Design{}};
  const std::vector<double> expected{1, 1, -1 / 2.0, 1, 3 / 8.0, 1, -5 / 16.0};
  ASSERT_EQ(wavelet.degree(), 6);
  for (int l = 0; l <= 6; ++l) {
    EXPECT_DOUBLE_EQ(wavelet.angular(l), expected[l]);
  }
  EXPECT_NEAR(wavelet.radial(2, 0.5), 0.25 * std::pow(0.75, 4) / (0.2 * std::pow(0.8, 4)), 1e-12);
  EXPECT_EQ(wavelet.reach(), 25);
  EXPECT_EQ(wavelet.spectrum({1, 1, 0}, {0, 0, 1}), 0);
}

TEST(Wavelet, CapsScaleEachDegreeByTheirMeanOfItsLegendrePolynomial) {
  const Wavelet heat({.cap = {Cap::Shape::heat, 0.45}});
  const Wavelet bump({.cap = {Cap::Shape::bump, 0.8}});
  for (int l = 0; l <= 6; ++l) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < 20000; ++i) {
      const double s = (i + 0.5) / 20000;
      const double weight = std::exp(-1 / (1 - s * s)) * std::sin(0.8 * s);
      sum += weight * std::legendre(l, std::cos(0.8 * s));
      total += weight;
    }
    const double funk = l % 2 == 0 ? std::legendre(l, 0.0) : 1;
    EXPECT_NEAR(bump.angular(l), funk * sum / total, 1e-8);
    EXPECT_NEAR(heat.angular(l), funk * std::exp(-l * (l + 1) * 0.10125), 1e-15);
  }
}

TEST(Profiles, PeakWhereTheirClosedFormsSay) {
  test::Draw draw;
  for (int trial = 0; trial < 20; ++trial) {
    const double alpha = draw.real(1, 12);
    const double beta = draw.real(1, 20);
    EXPECT_NEAR(top(power_profile(alpha, beta)).value, 1, 1e-12);
    EXPECT_NEAR(top(power_profile(alpha, beta)).at, power_peak(alpha, beta).rho, 1e-6);
    EXPECT_NEAR(top(flattened_profile(alpha, beta)).value, flattened_peak(alpha, beta).value, 1e-9);
    const MultiScale shape{beta, draw.real(10, 200), alpha};
    const double rho = draw.real(shape.peak(1).rho, shape.peak(0).rho);
    const Maximum found = top(shape.profile(shape.epsilon_for_peak(rho)));
    EXPECT_NEAR(found.at, rho, 1e-6);
    EXPECT_NEAR(found.value, 1, 1e-11);
  }
}

TEST(Family, DefaultIsFigure2) {
  const std::vector<Design> all = designs({});
  ASSERT_EQ(all.size(), 1U);
  EXPECT_NEAR(top(all[0].profile).at, std::sqrt(19 / 63.0), 1e-6);
  EXPECT_NEAR(top(all[0].profile).value, 1.06276, 1e-5);
  EXPECT_EQ(all[0].series_order, 24);
  EXPECT_NEAR(top(designs({.flatten = false})[0].profile).at, std::sqrt(1 / 7.0), 1e-6);
}

TEST(Family, MultiScaleDefaultIsFigure3) {
  const std::vector<Design> all = designs({.profile = multi_scale});
  ASSERT_EQ(all.size(), 4U);
  for (int i = 0; i < 4; ++i) {
    EXPECT_NEAR(top(all[i].profile).at, 2 / 9.0 * std::pow(1.5, i), 1e-7);
  }
  Bounds sum{HUGE_VAL, 0};
  for (int i = 200; i <= 800; ++i) {
    const double rho = i / 1000.0;
    widen(sum,
          all[0].profile(rho) + all[1].profile(rho) + all[2].profile(rho) + all[3].profile(rho));
  }
  EXPECT_GT(sum.lower, 0.83);
  EXPECT_LT(sum.upper, 1.15);
  record("lower", sum.lower);
  record("upper", sum.upper);
}

TEST(Family, UnsetSeriesOrderIsTheLeastThatFollowsTheProfile) {
  const auto error = [](const Design& design) {
    const Wavelet wavelet(design);
    const auto gap = [&](double x) { return std::abs(wavelet.radial(0, x) - design.profile(x)); };
    return find_maximum(gap, 0, 1, 2000).value;
  };
  for (Design design : designs({.profile = multi_scale, .low_peak = 0.15})) {
    EXPECT_LT(error(design), 0.0031);
    design.series_order -= 2;
    EXPECT_TRUE(design.series_order == 22 || error(design) > 0.003);
  }
}

TEST(Family, AdaptsToAWiderBandAndToOneScale) {
  const auto wide =
      designs({.profile = multi_scale, .scales = 3, .low_peak = 0.1, .high_peak = 0.9});
  ASSERT_EQ(wide.size(), 3U);
  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(top(wide[i].profile).at, 0.1 * std::pow(3, i), 1e-6);
  }
  EXPECT_NEAR(top(designs({.profile = multi_scale, .scales = 1})[0].profile).at, std::sqrt(1 / 6.0),
              1e-6);
}

TEST(Family, RefusesWhatItCannotBuild) {
  EXPECT_REFUSED(designs({.eta = 100}), "multi-scale profile only");
  EXPECT_REFUSED(designs({.scales = 3}), "multi-scale profile only");
  EXPECT_REFUSED(designs({.profile = multi_scale, .alpha = 3}), "all-scale profile only");
  EXPECT_REFUSED(designs({.profile = multi_scale, .flatten = false}), "all-scale profile only");
  EXPECT_REFUSED(designs({.alpha = NAN}), "alpha must be positive");
  EXPECT_REFUSED(designs({.beta = 0.5}), "set the series order");
  EXPECT_REFUSED(designs({.profile = multi_scale, .eta = 50}), "raise eta");
  EXPECT_REFUSED(designs({.profile = multi_scale, .beta = 4}), "raise beta");
  EXPECT_REFUSED(designs({.profile = multi_scale, .low_peak = 0.001}), "out of reach");
  EXPECT_REFUSED(designs({.profile = multi_scale, .low_peak = 0.8}), "low < high");
  EXPECT_REFUSED(designs({.profile = multi_scale, .scales = 0}), "number of scales");
  EXPECT_REFUSED(designs({.cap = {Cap::Shape::bump, 0}}), "width");
  EXPECT_REFUSED(designs({.degree = 17}), "degree must be from 0 to 16");
  EXPECT_REFUSED(designs({.series_order = 401}), "to 400");
  EXPECT_REFUSED(Wavelet({.profile = {0, 2}}), "vanish at the origin");
  EXPECT_REFUSED(Wavelet(Design{}).kernel({1, 0, 0}, {}), "not zero");
  EXPECT_REFUSED(pass_band({}), "empty");
}

TEST(Frame, DefaultAngularFactorsSumToOneOver42Directions) {
  const Wavelet wavelet = wavelets({})[0];
  const auto directions = sphere::even_directions(42);
  test::Draw draw;
  double error = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Vector3 k = draw.unit();
    double sum = 0;
    for (const auto& [unit, weight] : directions) {
      for (int l = 0; l <= wavelet.degree(); l += 2) {
        sum += weight * (2 * l + 1) * wavelet.angular(l) * std::legendre(l, dot(k, unit));
      }
    }
    error = std::max(error, std::abs(sum - 1));
  }
  EXPECT_LT(error, 1e-12);
  record("error", error);
}

TEST(Frame, PassBandEndsAtHalfThePeak) {
  // 4 x (1 - x) = 1/2 for x = rho^2.
  const Bounds band = pass_band({Wavelet({.profile = power_profile(1, 2)})});
  EXPECT_NEAR(band.lower, std::sin(pi / 8), 1e-9);
  EXPECT_NEAR(band.upper, std::cos(pi / 8), 1e-9);
}

TEST(Frame, BoundsAreTheExtremesOfTheSummedSpectra) {
  const std::vector<Wavelet> all{Wavelet({power_profile(8, 4), 4, 20, {Cap::Shape::heat, 0.3}}),
                                 Wavelet({power_profile(3, 6), 5, 20, {Cap::Shape::heat, 0.3}})};
  const auto directions = sphere::weigh_directions({{1, 0, 0}, {0, 1, 1}, {1, 2, -3}, {1, 1, 0}});
  const Bounds band = pass_band(all);
  test::Draw draw;
  FrameBounds seen{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}};
  for (int trial = 0; trial < 20000; ++trial) {
    const double rho =
        std::clamp(draw.real(band.lower - 0.1, band.upper + 0.1), band.lower, band.upper);
    const Vector3 k = rho * draw.unit();
    double energy = 0;
    double sum = 0;
    for (const Wavelet& wavelet : all) {
      for (const auto& [unit, weight] : directions) {
        for (const double value : {wavelet.spectrum(k, unit), wavelet.spectrum(k, -1 * unit)}) {
          energy += weight / 2 * value * value;
          sum += weight / 2 * value;
        }
      }
    }
    widen(seen.energy, energy);
    widen(seen.sum, sum);
  }
  const auto [energy, sum] = frame_bounds(all, directions);
  EXPECT_NEAR(energy.lower, seen.energy.lower, 0.01 * energy.upper);
  EXPECT_NEAR(energy.upper, seen.energy.upper, 0.01 * energy.upper);
  EXPECT_NEAR(sum.lower, seen.sum.lower, 0.01 * sum.upper);
  EXPECT_NEAR(sum.upper, seen.sum.upper, 0.01 * sum.upper);
}

}  // namespace
}  // namespace orisco::wavelet
