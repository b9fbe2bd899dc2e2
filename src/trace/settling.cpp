#include "orisco/trace/settling.h"

#include "orisco/numeric/smoothing.h"

namespace orisco::tracing {
namespace {

namespace ellipse = lumen::ellipse;
using lumen::Ellipse;

/// For the smoothing along the line: the stiffness for each square of the noise over the contrast.
constexpr double stiffness_for_noise = 300;
constexpr Interval stiffnesses{0.5, 60};
/// In the noise over the contrast: so many sections in a row may show no lumen by chance.
constexpr double lost_by_chance = 12;

void forgive_short_losses(std::vector<Station>& stations, double relative_variance) {
  const auto is_lost = [](const Station& station) {
    return station.finding == Lumen::Finding::no_lumen;
  };
  for (auto first = std::ranges::find_if(stations, is_lost); first != stations.end();) {
    const auto end = std::find_if_not(first, stations.end(), is_lost);
    if (static_cast<double>(end - first) < lost_by_chance * std::sqrt(relative_variance)) {
      std::for_each(first, end,
                    [](Station& station) { station.finding = Lumen::Finding::interpolated; });
    }
    first = std::find_if(end, stations.end(), is_lost);
  }
}

/// Beside a closed stretch, a lumen that is thinner than the blur is noise that the line
/// followed.
void spread_losses(std::vector<Station>& stations) {
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 1; i < stations.size(); ++i) {
      const Ellipse& shape = stations[i].fit.shape;
      if (stations[i - 1].finding == Lumen::Finding::no_lumen &&
          shape[ellipse::log_radius] < shape[ellipse::log_blur]) {
        stations[i].finding = Lumen::Finding::no_lumen;
      }
    }
    std::ranges::reverse(stations);
  }
}

/// As far as the noise demands.
void smooth_fits(std::vector<Station>& stations, double relative_variance) {
  std::vector<double> weights(stations.size());
  std::ranges::transform(stations, weights.begin(), [](const Station& station) {
    const bool is_measured = station.finding == Lumen::Finding::measured;
    return is_measured ? std::pow(1 - station.fit.hidden_share, 4) : 1e-4;
  });
  const double stiffness =
      std::clamp(stiffness_for_noise * relative_variance, stiffnesses.low, stiffnesses.high);
  const auto smooth = [&](double factor, const auto& value_in) {
    std::vector<double> values(stations.size());
    std::ranges::transform(stations, values.begin(),
                           [&](Station& station) { return value_in(station.fit); });
    const auto [least, most] = std::ranges::minmax(values);
    values = penalised_fit(values, weights, std::array{1.0, -2.0, 1.0},
                           std::vector(values.size(), factor * stiffness));
    for (std::size_t i = 0; i < values.size(); ++i) {
      value_in(stations[i].fit) = std::clamp(values[i], least, most);
    }
  };
  // A vessel's shape changes more slowly than its size.
  constexpr double for_shape = 30;
  for (const int parameter : {ellipse::log_radius, ellipse::stretch, ellipse::skew}) {
    smooth(parameter == ellipse::log_radius ? 1 : for_shape,
           [=](lumen::EllipseFit& fit) -> double& { return fit.shape[parameter]; });
  }
  for (int sector = 0; sector < lumen::EllipseFit::sectors; ++sector) {
    smooth(for_shape, [=](lumen::EllipseFit& fit) -> double& { return fit.bulges[sector]; });
  }
}

}  // namespace

void settle(std::vector<Station>& stations, double relative_variance) {
  forgive_short_losses(stations, relative_variance);
  spread_losses(stations);
  smooth_fits(stations, relative_variance);
}

}  // namespace orisco::tracing
