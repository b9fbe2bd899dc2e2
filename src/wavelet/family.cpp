#include "orisco/wavelet/family.h"

#include <algorithm>

#include "orisco/numeric/require.h"
#include "orisco/wavelet/detail.h"
#include "orisco/zernike/detail.h"

namespace orisco::wavelet {
namespace {

constexpr double max_rim_power = 100;
constexpr double max_beta = 200;
constexpr double max_eta = 5000;

double power(const char* name, std::optional<double> given, double otherwise, double limit) {
  const double value = given.value_or(otherwise);
  require(given || value <= limit, "the band is out of reach: it needs ", name, " = ", value,
          ", above the limit ", limit, "; move the peaks closer together and away from 0 and 1");
  require(value > 0 && value <= limit, name, " must be positive and at most ", limit, ", not ",
          value);
  return value;
}

zernike::Profile all_scale_profile(const Family& family) {
  const Family unset;
  require(!family.eta && !family.delta, "eta and delta belong to the multi-scale profile only");
  require(family.scales == unset.scales && family.low_peak == unset.low_peak &&
              family.high_peak == unset.high_peak,
          "the number of scales and the peaks belong to the multi-scale profile only");
  const double alpha = power("alpha", family.alpha, 6, max_rim_power);
  const double beta = power("beta", family.beta, 2, max_beta);
  return family.flatten ? flattened_profile(alpha, beta) : power_profile(alpha, beta);
}

/// Figure 3's parameters, raised where they are unset and Janssen (154) does not span the peaks.
MultiScale shape_for(const Family& family, double low, double high) {
  const auto round_up = [](double value) { return std::ceil(value - 1e-10); };
  MultiScale shape;
  shape.delta = power("delta", family.delta, shape.delta, max_rim_power);
  const double least_beta = 2 * round_up(shape.delta * high * high / (1 - high * high));
  shape.beta = power("beta", family.beta, std::max(shape.beta, least_beta), max_beta);
  const double least_eta = round_up(shape.beta / 2 * (1 / (low * low) - 1) - shape.delta);
  shape.eta = power("eta", family.eta, std::max(shape.eta, least_eta), max_eta);
  return shape;
}

std::vector<double> peaks_of(const Family& family) {
  const int scales = family.scales;
  const double low = family.low_peak;
  const double high = family.high_peak;
  require(!family.alpha,
          "alpha belongs to the all-scale profile only; here the rim power is delta");
  require(family.flatten, "flattening belongs to the all-scale profile only");
  require(scales >= 1 && scales <= 32, "the number of scales must be from 1 to 32, not ", scales);
  require(low > 0 && high < 1 && (low < high || (low == high && scales == 1)),
          "the peaks must satisfy 0 < low < high < 1, but are ", low, " and ", high);
  std::vector<double> peaks(scales);
  for (int i = 0; i < scales; ++i) {
    peaks[i] = low * std::pow(high / low, scales == 1 ? 0.5 : i / (scales - 1.0));
  }
  return peaks;
}

std::vector<zernike::Profile> multi_scale_profiles(const Family& family) {
  const std::vector<double> peaks = peaks_of(family);
  const MultiScale shape = shape_for(family, peaks.front(), peaks.back());
  std::vector<zernike::Profile> profiles(peaks.size());
  std::ranges::transform(peaks, profiles.begin(),
                         [&](double peak) { return shape.profile(shape.epsilon_for_peak(peak)); });
  return profiles;
}

/// Entry p: the largest error of the series of degree 0 when cut at n = 2p, relative to the peak.
std::vector<double> cut_errors(const zernike::Profile& profile, int max_n) {
  const zernike::Series series = zernike::expand(profile, 0, profile.rim_power, max_n)[0];
  const int terms = max_n / 2 + 1;
  const int samples = 4 * max_n;
  std::vector<double> errors(terms);
  double peak = 0;
  for (int i = 0; i < samples; ++i) {
    const double rho = static_cast<double>(i) / samples;
    const double taper = zernike::detail::taper(series.alpha, rho);
    const auto values = zernike::detail::polynomials(0, series.alpha, terms, rho, series.domain);
    double rest = profile(rho);
    peak = std::max(peak, rest);
    for (int p = 0; p < terms; ++p) {
      rest -= series.coefficients[p] * taper * values[p];
      errors[p] = std::max(errors[p], std::abs(rest));
    }
  }
  for (double& error : errors) {
    error /= peak;
  }
  return errors;
}

int least_series_order(const zernike::Profile& profile) {
  constexpr int least = 24;
  constexpr double tolerance = 0.003;
  for (const int max_n : {100, max_series_order}) {  // Most profiles need only the cheap first try.
    const std::vector<double> errors = cut_errors(profile, max_n);
    for (int n = least; n <= max_n; n += 2) {
      if (errors[n / 2] <= tolerance) {
        return n;
      }
    }
  }
  throw std::invalid_argument(text("the profile is too sharp for a series of order ",
                                   max_series_order,
                                   "; choose a smoother one, or set the series order"));
}

}  // namespace

Family resolved(Family family) {
  if (family.profile == Family::Profile::all_scale) {
    const zernike::Profile profile = all_scale_profile(family);
    family.alpha = profile.rim_power;
    family.beta = profile.origin_power;
  } else {
    const std::vector<double> peaks = peaks_of(family);
    const MultiScale shape = shape_for(family, peaks.front(), peaks.back());
    family.beta = shape.beta;
    family.eta = shape.eta;
    family.delta = shape.delta;
  }
  return family;
}

std::vector<Design> designs(const Family& family) {
  std::vector<Design> result;
  for (const zernike::Profile& profile : family.profile == Family::Profile::all_scale
                                             ? std::vector{all_scale_profile(family)}
                                             : multi_scale_profiles(family)) {
    const int order = family.series_order ? *family.series_order : least_series_order(profile);
    result.push_back({profile, family.degree, order, family.cap});
    detail::check(result.back());
  }
  return result;
}

}  // namespace orisco::wavelet
