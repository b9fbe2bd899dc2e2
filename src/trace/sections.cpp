#include "orisco/trace/sections.h"

#include "orisco/trace/rays.h"
#include "orisco/trace/settling.h"

namespace orisco::tracing {
namespace {

namespace ellipse = lumen::ellipse;
using lumen::Ellipse;
using lumen::Path;

/// The blur of most scanners, in voxels; and the variance that a slice adds for its thickness.
constexpr double usual_blur = 0.8;
constexpr double variance_of_a_slice = 0.22;
/// In the blur's deviations: a lumen of this radius shows its own level.
constexpr double resolved_radius = 2.3;
/// In sections to each side: what a section takes its level from, and its flatness.
constexpr int level_reach = 25;
constexpr int flatness_reach = 7;
constexpr double most_hidden = 0.6;
/// Of the usual contrast. A lumen has at least the first; and shows the second, and the noise, at
/// its peak.
constexpr double dimmest_lumen = 0.5;
constexpr double faintest_peak = 0.1;
/// For each square of the noise over the contrast: the course's stiffness, in that of a mask.
constexpr double course_factor_for_noise = 20;
constexpr Interval course_factors{0.06, 5};

/// How far a round lets each parameter stray: the level and the background in contrasts.
struct Round {
  double stretch;
  double blur;
  double level;
  bool knows_the_level = false;
};
/// The first finds the middle, the second the blur, and the others lean on what the line shows.
constexpr std::array<Round, 5> rounds{{{0.15, 0, 0.3},
                                       {0.1, 0.3, 0.3},
                                       {0.07, 0, 0.03, true},
                                       {0.07, 0, 0.02, true},
                                       {0.07, 0, 0.02, true}}};
constexpr std::size_t round_of_the_level = 3;
constexpr double stretch_of_the_unseen = 0.03;

/// Cuts or lengthens a path to the plane through a point near its last sample.
void end_at(Path& path, const Vector3& point) {
  const auto heading = [&] { return tangent_at(path, static_cast<int>(path.size()) - 1, 2); };
  const std::size_t fewest = std::max<std::size_t>(path.size() / 2, 2);
  while (path.size() > fewest && dot(point - path.back().position, heading()) < 0.3) {
    path.pop_back();
  }
  lumen::Sample last = path.back();
  last.position = last.position + std::max(dot(point - last.position, heading()), 0.3) * heading();
  path.push_back(last);
}

/// With axes that turn no more than the path makes them.
std::vector<Station> stations_along(const Path& path) {
  std::vector<Station> stations;
  Vector3 first = tangents(tangent_at(path, 0, 2)).first;
  for (int i = 0; i < std::ssize(path); ++i) {
    const Vector3 onwards = tangent_at(path, i, 2);
    const Vector3 across = first - dot(first, onwards) * onwards;
    first = length(across) > 1e-3 ? normalized(across) : tangents(onwards).first;
    stations.push_back({path[i].position, {first, cross(onwards, first)}});
  }
  return stations;
}

double contrast_of(const Ellipse& shape) {
  return shape[ellipse::level] - shape[ellipse::background];
}

/// Of a disc's level, in its middle.
double peak_share(double radius_in_blurs) {
  return -std::expm1(-radius_in_blurs * radius_in_blurs / 2);
}

bool is_resolved(const Ellipse& shape) {
  return shape[ellipse::log_radius] - shape[ellipse::log_blur] > std::log(resolved_radius);
}

class SectionFitter {
 public:
  SectionFitter(const Surroundings& around, std::span<const Click> clicks,
                engine::Scheduler& scheduler)
      : around_(around), clicks_(clicks), scheduler_(scheduler) {}

  std::vector<Station> run(Path path) {
    path = resampled(path);
    smooth_course(path, lumen::Tips::free, lumen::Samples::raw);
    for (const Round& round : rounds) {
      for (const Click* click : {&clicks_.back(), &clicks_.front()}) {
        end_at(path, click->position);
        std::ranges::reverse(path);
      }
      path = resampled(path);
      if (&round == &rounds[round_of_the_level]) {
        seek_level(stations_along(path), round);
      }
      fit_all(stations_along(path), round);
      for (std::size_t i = 0; i < path.size(); ++i) {
        const Station& station = stations_[i];
        const Ellipse& shape = station.fit.shape;
        path[i] = {station.position + shape[ellipse::u] * station.axes[0] +
                       shape[ellipse::v] * station.axes[1],
                   std::exp(shape[ellipse::log_radius]),
                   station.finding == Lumen::Finding::measured,
                   station.finding == Lumen::Finding::no_lumen};
      }
      smooth_course(path, lumen::Tips::free, lumen::Samples::centred,
                    std::clamp(course_factor_for_noise * relative_variance(), course_factors.low,
                               course_factors.high));
    }
    std::vector<Station> on_the_line = stations_along(path);
    for (std::size_t i = 0; i < on_the_line.size(); ++i) {
      on_the_line[i].fit = stations_[i].fit;
      on_the_line[i].finding = stations_[i].finding;
      // Beyond a face of the scan, a fit rests on a sliver of the lumen.
      if (stations_[i].finding == Lumen::Finding::measured &&
          !engine::holds(around_.greys.box, around_.lattice.nearest(on_the_line[i].position))) {
        on_the_line[i].finding = Lumen::Finding::interpolated;
      }
    }
    settle(on_the_line, relative_variance());
    return on_the_line;
  }

 private:
  /// Of the last round's sections near one that pass a test; of all near it, if under a third do.
  template <typename Value, typename Test>
  double median_near(int index, int reach, const Value& value_of, const Test& passes) const {
    std::vector<float> all;
    std::vector<float> passed;
    for (int i = std::max(index - reach, 0); i <= index + reach && i < std::ssize(stations_); ++i) {
      all.push_back(static_cast<float>(std::invoke(value_of, stations_[i].fit)));
      if (passes(stations_[i])) {
        passed.push_back(all.back());
      }
    }
    return quantile(3 * passed.size() >= all.size() ? passed : all, 0.5);
  }

  double usual(int parameter, int index, int reach) const {
    return median_near(
        index, reach, [=](const lumen::EllipseFit& fit) { return fit.shape[parameter]; },
        [=](const Station& station) {
          return station.finding == Lumen::Finding::measured &&
                 (is_resolved(station.fit.shape) || parameter == ellipse::background);
        });
  }

  /// What the clicks, or the last round, say of a place along the line.
  Ellipse expected_at(double share) const {
    Ellipse shape = overall_;
    if (stations_.empty()) {
      const Click& first = clicks_.front();
      const Click& last = clicks_.back();
      shape[ellipse::level] = std::lerp(first.level, last.level, share);
      shape[ellipse::background] = std::lerp(first.background, last.background, share);
      // The blur dims a thin lumen.
      const double radius = std::lerp(first.radius, last.radius, share);
      shape[ellipse::level] += contrast_of(shape) * (1 / peak_share(radius / usual_blur) - 1);
      return shape;
    }
    const auto index =
        static_cast<int>(std::lround(share * static_cast<double>(stations_.size() - 1)));
    shape[ellipse::background] = usual(ellipse::background, index, level_reach);
    shape[ellipse::level] = std::max(usual(ellipse::level, index, level_reach),
                                     shape[ellipse::background] + 0.1 * least_contrast());
    shape[ellipse::stretch] = usual(ellipse::stretch, index, flatness_reach);
    shape[ellipse::skew] = usual(ellipse::skew, index, flatness_reach);
    return shape;
  }

  /// Of the noise, in the square of the contrast.
  double relative_variance() const { return std::pow(noise_ / least_contrast(), 2); }

  double least_contrast() const {
    const auto contrast = [](const Click& click) { return click.level - click.background; };
    return contrast(std::ranges::min(clicks_, {}, contrast));
  }

  void fit_one(Station& station, const Ellipse& expected, const Round& round,
               double brightening = 1) const {
    Ellipse start = shape_by_rays(around_, station.position, station.axes, expected);
    if (!stations_.empty()) {
      start[ellipse::u] = start[ellipse::v] = 0;
      start[ellipse::stretch] = expected[ellipse::stretch];
      start[ellipse::skew] = expected[ellipse::skew];
    }
    const double contrast = contrast_of(start);
    start[ellipse::level] += (brightening - 1) * contrast;
    const double shift = 0.2 * std::exp(start[ellipse::log_radius]) + 0.3;
    Ellipse spreads{shift,         shift,      0.5,        round.stretch,
                    round.stretch, round.blur, round.blur, round.level * contrast,
                    0.2 * contrast};
    lumen::CrossSection section(around_.greys, around_.lattice, station.position, station.axes,
                                start);
    const bool is_calcified =
        round.knows_the_level && around_.shows_calcium && leave_out_calcium(section, start, noise_);
    if (is_calcified || !is_resolved(start)) {
      // Too little of the wall shows to tell its shape.
      for (const int parameter : {ellipse::stretch, ellipse::skew}) {
        start[parameter] = 0;
        spreads[parameter] = stretch_of_the_unseen;
      }
    }
    station.fit = fit_ellipse(section, start, spreads, noise_);

    const Ellipse& shape = station.fit.shape;
    const double in_blurs = std::exp(shape[ellipse::log_radius] - shape[ellipse::log_blur]);
    const double peak = station.fit.filled_share * contrast_of(shape) * peak_share(in_blurs);
    const double usual_contrast = std::min({contrast, contrast_of(expected), least_contrast()});
    if (section.voxels.empty() ||
        station.fit.filled_share * contrast_of(shape) < dimmest_lumen * usual_contrast ||
        peak < std::max(faintest_peak * usual_contrast, station.fit.noise)) {
      station.finding = Lumen::Finding::no_lumen;
    } else if (station.fit.hidden_share > most_hidden) {
      station.finding = Lumen::Finding::interpolated;
    }
  }

  /// A vessel that is nowhere much wider than the blur looks nearly the same if it is thinner and
  /// brighter. No single section tells which, but all together do.
  void seek_level(std::vector<Station> stations, const Round& round) {
    constexpr std::array factors{1.0, 1.2, 1.45, 1.75};
    constexpr double plainly_resolved = 2.8;
    const int count = static_cast<int>(stations.size());
    if (std::exp(usual(ellipse::log_radius, 0, count) - overall_[ellipse::log_blur]) >
        plainly_resolved) {
      return;
    }
    std::pair best{HUGE_VAL, 1.0};
    for (const double factor : factors) {
      scheduler_.run(count, 0, [&](int i, int /*thread*/) {
        fit_one(stations[i], expected_at(1.0 * i / (count - 1)), round, factor);
      });
      double misfit = 0;
      std::ranges::for_each(stations, [&](const Station& one) { misfit += one.fit.misfit; });
      best = std::min(best, {misfit, factor});
    }
    for (Station& station : stations_) {
      station.fit.shape[ellipse::level] += (best.second - 1) * contrast_of(station.fit.shape);
    }
  }

  void fit_all(std::vector<Station> stations, const Round& round) {
    const int count = static_cast<int>(stations.size());
    scheduler_.run(count, 1.0 / rounds.size(), [&](int i, int /*thread*/) {
      fit_one(stations[i], expected_at(1.0 * i / (count - 1)), round);
    });
    stations_ = std::move(stations);
    noise_ = median_near(0, count, &lumen::EllipseFit::noise,
                         [](const Station& /*any*/) { return true; });
    for (const int parameter : {ellipse::log_blur, ellipse::log_blur_ratio}) {
      overall_[parameter] = usual(parameter, 0, count);
    }
  }

  static Ellipse with_usual_blur(const Lattice& lattice) {
    const double slice = lattice.step[lumen::slice_axis(lattice)];
    Ellipse shape{};
    shape[ellipse::log_blur] = std::log(usual_blur);
    shape[ellipse::log_blur_ratio] =
        std::log1p(variance_of_a_slice * (slice * slice - 1) / (usual_blur * usual_blur)) / 2;
    return shape;
  }

  const Surroundings& around_;
  std::span<const Click> clicks_;
  engine::Scheduler& scheduler_;
  /// Of the last round.
  std::vector<Station> stations_;
  double noise_ = std::ranges::min(clicks_, {}, &Click::spread).spread;
  Ellipse overall_ = with_usual_blur(around_.lattice);
};

}  // namespace

std::vector<Station> fit_sections(const Surroundings& around, Path route,
                                  std::span<const Click> clicks, engine::Scheduler& scheduler) {
  return SectionFitter(around, clicks, scheduler).run(std::move(route));
}

}  // namespace orisco::tracing
