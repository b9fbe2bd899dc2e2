#include "orisco/vessel/readout/statistics.h"

#include <atomic>

#include "orisco/engine/resample/filler.h"
#include "orisco/engine/survey/probe.h"
#include "orisco/engine/values_simd.h"
#include "orisco/model/choice.h"
#include "orisco/model/definition.h"
#include "orisco/model/hounsfield.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/outliers.h"
#include "orisco/vessel/readout/pyramid/channels.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel::readout {
namespace {

using engine::Scheduler;

/// In median spacings.
constexpr double block_side = 48;
constexpr int block_rim = 3;

/// Series of values at places all over a sample, in no fixed order.
class Probes {
 public:
  /// The low pass of level 1 comes first, and then the BothTubes of each fine level.
  static constexpr int count = 1 + fine_levels * line;
  static constexpr int series_of(int level, Channel channel) { return 1 + level * line + channel; }

  explicit Probes(std::ptrdiff_t capacity)
      : capacity_(capacity), values_(engine::allocate<float>(count * capacity)) {}

  /// Makes room for so many values in each series, and returns where it starts. For any thread.
  std::ptrdiff_t extend(std::size_t by) { return size_.fetch_add(static_cast<std::ptrdiff_t>(by)); }
  void put(int series, std::ptrdiff_t start, const std::vector<float>& values) {
    std::ranges::copy(values, &values_[series * capacity_ + start]);
  }
  std::span<const float> operator[](int series) const {
    return {&values_[series * capacity_], static_cast<std::size_t>(size_)};
  }

  /// The deviation of the finest band in white noise of deviation 1.
  double noise_gain = 0;

 private:
  std::ptrdiff_t capacity_;
  engine::Buffer<float> values_;
  std::atomic<std::ptrdiff_t> size_ = 0;
};

/// The channels `band`, `tube` and `dark_tube`; the last two no stronger than the first.
class BothTubes : public engine::Measure {
 public:
  explicit BothTubes(const wavelet::Wavelet& wavelet) : tubes_(wavelet, false) {}

  const std::vector<sphere::Harmonic>& harmonics() const override { return tubes_.harmonics(); }
  int channels() const override { return line; }
  void measure(const float* responses, float unit, float* values) const override {
    constexpr std::size_t depth = engine::tile_lanes;
    alignas(64) std::array<float, 3 * depth> lines;
    engine::simd::isotropic_response(responses, unit, values);
    simd::find_lines(tubes_.steering(), responses, unit, lines.data());
    for (std::size_t lane = 0; lane < depth; ++lane) {
      values[tube * depth + lane] = std::min(lines[lane], values[lane]);
      values[dark_tube * depth + lane] = std::min(lines[depth + lane], -values[lane]);
    }
  }

 private:
  TubeMeasure tubes_;
};

/// No fewer than the places of a sample.
std::ptrdiff_t most_places(const engine::Sample& sample) {
  const Box box = engine::interior(sample, block_rim * median(sample.grid.spacing));
  return std::ssize(sample.blocks) * ((box.size(0) + 1) / 2) * ((box.size(1) + 1) / 2) *
         box.size(2);
}

void probe_sample(const engine::Sample& sample, Probes& probes, Scheduler& scheduler) {
  const double voxel = median(sample.grid.spacing);
  const wavelet::Wavelet& wavelet = finest_wavelet();
  const Pyramid pyramid(wavelet, sample.grid, voxel);
  const BothTubes measure(wavelet);
  std::vector<engine::Scale> scales;
  std::ranges::transform(pyramid.levels, std::back_inserter(scales), &Level::scale);
  const auto filters = engine::make_filters(scales, wavelet, measure, scheduler);

  probes.noise_gain = filters[0]->noise_gain();
  for_each_block(sample, scheduler, 1, [&](int block, Scheduler& alone) {
    const std::vector<Index3> probed = places(sample, block, block_rim * voxel);
    const engine::Volume<float> image(sample.grid.box());
    engine::Filler(scan_of(sample.grid, sample.blocks[block].data), 6 * voxel).read(image, alone);

    const Level& second = pyramid.levels[1];
    const engine::Volume<float> smoothed(second.scale.grid.box());
    second.low_pass.resample(image, smoothed, alone);
    const std::ptrdiff_t start = probes.extend(probed.size());
    probes.put(0, start, engine::nearest_values(second.scale.up, smoothed, probed));
    for (int level = 0; level < fine_levels; ++level) {
      const auto values = probe(*filters[level], image, probed, alone);
      for (const Channel channel : {band, tube, dark_tube}) {
        probes.put(Probes::series_of(level, channel), start, values[channel]);
      }
    }
  });
}

/// Sets the statistics, and the noise unless it is set. `flat` stands in for an empty sample.
void summarise(const Probes& probes, float flat, VesselnessSettings& settings,
               Scheduler& scheduler) {
  constexpr double strongest = 0.999;
  Statistics found;
  std::array<double, 5> smooth{0.03, 0.5, 0.9, strongest, 1};
  const auto summarise_level = [&](int level, int /*thread*/) {
    const auto series = [&](Channel channel) { return probes[Probes::series_of(level, channel)]; };
    found.bands[level] = {robust_deviation({series(band).begin(), series(band).end()}),
                          quantile(series(tube), strongest),
                          quantile(series(dark_tube), strongest)};
  };
  scheduler.run(fine_levels, 0, summarise_level, [&] {
    std::ranges::transform(smooth, smooth.begin(), [&](double share) {
      return probes[0].empty() ? flat : quantile(probes[0], share);
    });
  });
  const auto [floor, middle, upper, high, largest] = smooth;
  found.middle = middle;
  // Without noise, vessels too sparse for a quantile are all that sets the scale.
  found.contrast = std::max(high - floor, 0.02 * (largest - floor));
  found.contrast = found.contrast > 1e-30 ? printable(found.contrast) : 1;
  const auto relative = [&](double value) { return printable(value / found.contrast); };
  found.floor = relative(floor - found.middle);
  found.upper = relative(upper - found.middle);

  const double noise = found.bands[0].noise / probes.noise_gain;
  for (Statistics::Band& level : found.bands) {
    level = {printable(noise > 0 ? level.noise / noise : probes.noise_gain), relative(level.bright),
             relative(level.dark)};
  }
  settings.noise = settings.noise.value_or(printable(noise));
  settings.statistics = found.numbers();
}

void survey(VesselnessSettings& settings, const Scan& scan, const Execution& execution) {
  engine::require_memory(execution, survey_bytes(scan.grid, engine::thread_count(execution)));
  Scheduler scheduler(execution);
  const double side = block_side * median(scan.grid.spacing);
  engine::Sample sample = engine::take_sample(scan, side, scheduler, block_rim);
  const bool has_statistics = !settings.statistics.empty();
  const auto choose_model = [&] {
    if (!settings.model) {
      settings.model =
          model::choose(sample, !settings.dark && !settings.hollow && !settings.window);
    }
  };
  const auto seek_padding = [&] {
    if (!settings.padding && !has_statistics) {
      if (const auto padding = find_padding(sample)) {
        settings.padding = shortest(*padding);
      }
    }
  };
  scheduler.run(2, 0,
                [&](int task, int /*thread*/) { task == 0 ? choose_model() : seek_padding(); });
  if (settings.padding || settings.dark || settings.window) {
    sample = {};
    sample = engine::take_sample(with_bright_vessels(scan, settings), side, scheduler, block_rim);
  }
  if (!settings.window && !has_statistics) {
    const auto ceiling =
        model::reads_hounsfield(*settings.model) ? std::nullopt : lower_outliers(sample);
    const auto floor = lift_dark_rim(sample, scheduler);
    if (floor || ceiling) {
      settings.window =
          window_of({floor.value_or(-HUGE_VAL), ceiling.value_or(HUGE_VAL)}, settings.dark);
    }
  }
  const std::vector<double> given = settings.statistics;
  Probes probes(most_places(sample));
  probe_sample(sample, probes, scheduler);
  summarise(probes, sample.flat, settings, scheduler);
  if (has_statistics) {
    settings.statistics = given;
  }
}

}  // namespace

Statistics Statistics::from(const std::vector<double>& numbers) {
  require(numbers.size() == count, "the statistics are ", count,
          " numbers, as an earlier run printed them, not ", numbers.size());
  require(std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); }),
          "the statistics must be finite");
  require_positive("second statistic, the contrast,", numbers[1]);
  Statistics statistics{numbers[0], numbers[1], numbers[2], numbers[3]};
  for (int level = 0; level < fine_levels; ++level) {
    const double* first = &numbers[4 + 3 * level];
    statistics.bands[level] = {first[0], first[1], first[2]};
  }
  return statistics;
}

std::vector<double> Statistics::numbers() const {
  std::vector<double> result{shortest(to_float(middle)), contrast, floor, upper};
  for (const Band& level : bands) {
    result.insert(result.end(), {level.noise, level.bright, level.dark});
  }
  return result;
}

Normalisation::Normalisation(const VesselnessSettings& settings)
    : is_hounsfield_(model::reads_hounsfield(settings.model.value())) {
  const Statistics statistics = Statistics::from(settings.statistics);
  middle_ = to_float(is_hounsfield_ ? model::hounsfield::soft_tissue : statistics.middle);
  contrast_ = to_float(is_hounsfield_ ? model::hounsfield::range : statistics.contrast);
}

void Normalisation::apply(View<float> voxels) const {
  // A wild value that the survey did not meet would ring far, and drown its tile in rounding.
  constexpr float wildest = 1e3;
  if (is_hounsfield_) {
    std::ranges::transform(voxels, voxels.begin(), [](float value) {
      return std::isfinite(value) ? model::hounsfield::compressed(value) : NAN;
    });
  }
  engine::simd::rescale({voxels.begin(), voxels.end()}, middle_, 1 / contrast_, wildest);
}

float Normalisation::contrast_of(float vessel, float voxel) const {
  if (!is_hounsfield_) {
    return contrast_ * vessel;
  }
  using model::hounsfield::expanded;
  const float value = middle_ + contrast_ * voxel;
  return std::max(expanded(value) - expanded(value - contrast_ * vessel), contrast_ * vessel);
}

Scan normalised(const Scan& scan, const VesselnessSettings& settings) {
  return {scan.grid, [read = with_bright_vessels(scan, settings).read,
                      normalisation = Normalisation(settings)](View<float> view) {
            read(view);
            normalisation.apply(view);
          }};
}

Interval sought_radii(const VesselnessSettings& settings, const Grid& grid) {
  const double voxel = median(grid.spacing);
  return radii_within(settings, grid,
                      {voxel / 2, voxel * std::floor(level_radius(most_levels - 1))});
}

VesselnessSettings complete(VesselnessSettings settings, const Scan& scan,
                            const Execution& execution) {
  if (settings.statistics.empty() || !settings.noise) {
    survey(settings, scan, execution);
  }
  const Interval radii = sought_radii(settings, scan.grid);
  settings.min_radius = radii.low;
  settings.max_radius = radii.high;
  settings.weights = {1};
  settings.remove_background = false;
  settings.limit = HUGE_VAL;
  return settings;
}

std::size_t survey_bytes(const Grid& grid, int threads) {
  // Beside the sample, thirteen values are kept for a quarter of its voxels.
  constexpr int channels_of_block = 16;
  return engine::sample_bytes(grid, block_side * median(grid.spacing), 6, threads,
                              channels_of_block);
}

}  // namespace orisco::vessel::readout
