#include "orisco/vessel/readout/statistics.h"

#include "orisco/engine/resample/filler.h"
#include "orisco/engine/survey/probe.h"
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

/// Values at places all over a sample.
struct Probes {
  using ByBlock = std::vector<std::vector<float>>;
  struct Tubes {
    ByBlock band;
    ByBlock bright;
    ByBlock dark;
  };

  ByBlock smooth;
  std::array<Tubes, fine_levels> levels;
  /// The deviation of the finest band in white noise of deviation 1.
  double noise_gain;
};

/// The channels `band`, `tube` and `dark_tube`; the last two no stronger than the first.
class BothTubes : public engine::Measure {
 public:
  explicit BothTubes(const wavelet::Wavelet& wavelet) : tubes_(wavelet, false) {}

  const std::vector<sphere::Harmonic>& harmonics() const override { return tubes_.harmonics(); }
  int channels() const override { return line; }
  void measure(const float* responses, float unit, float* values) const override {
    constexpr std::size_t depth = engine::tile_depth;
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

Probes probe_sample(const engine::Sample& sample, Scheduler& scheduler) {
  const double voxel = median(sample.grid.spacing);
  const wavelet::Wavelet& wavelet = finest_wavelet();
  const Pyramid pyramid(wavelet, sample.grid, voxel);
  const BothTubes measure(wavelet);
  std::vector<engine::Scale> scales;
  std::ranges::transform(pyramid.levels, std::back_inserter(scales), &Level::scale);
  const auto filters = engine::make_filters(scales, wavelet, measure, scheduler);

  const Probes::ByBlock empty(sample.blocks.size());
  Probes probes{empty, {}, filters[0]->noise_gain()};
  probes.levels.fill({empty, empty, empty});
  for_each_block(sample, scheduler, 1, [&](int block, Scheduler& alone) {
    const std::vector<Index3> probed = places(sample, block, block_rim * voxel);
    const engine::Volume<float> image(sample.grid.box());
    engine::Filler(scan_of(sample.grid, sample.blocks[block].data), 6 * voxel).read(image, alone);

    const Level& second = pyramid.levels[1];
    const engine::Volume<float> smoothed(second.scale.grid.box());
    second.low_pass.resample(image, smoothed, alone);
    probes.smooth[block] = engine::nearest_values(second.scale.up, smoothed, probed);
    for (int level = 0; level < fine_levels; ++level) {
      auto values = probe(*filters[level], image, probed, alone);
      Probes::Tubes& tubes = probes.levels[level];
      tubes.band[block] = std::move(values[band]);
      tubes.bright[block] = std::move(values[tube]);
      tubes.dark[block] = std::move(values[dark_tube]);
    }
  });
  return probes;
}

/// Sets the statistics, and the noise unless it is set.
void summarise(const Probes& probes, VesselnessSettings& settings, Scheduler& scheduler) {
  constexpr double strongest = 0.999;
  Statistics found;
  std::array<double, 5> smooth{0.03, 0.5, 0.9, strongest, 1};
  const auto summarise_level = [&](int level, int /*thread*/) {
    const Probes::Tubes& tubes = probes.levels[level];
    found.bands[level] = {robust_deviation(joined(tubes.band)),
                          quantile(joined(tubes.bright), strongest),
                          quantile(joined(tubes.dark), strongest)};
  };
  scheduler.run(fine_levels, 0, summarise_level, [&] {
    std::vector<float> values = joined(probes.smooth);
    std::ranges::transform(smooth, smooth.begin(),
                           [&](double share) { return quantile_in_place(values, share); });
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
  engine::Sample sample = engine::take_sample(scan, side, block_rim);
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
    sample = engine::take_sample(with_bright_vessels(scan, settings), side, block_rim);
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
  Probes probes = probe_sample(sample, scheduler);
  if (sample.blocks.empty()) {
    probes.smooth = {{sample.flat}};
  }
  summarise(probes, settings, scheduler);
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
