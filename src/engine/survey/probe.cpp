#include "orisco/engine/survey/probe.h"

#include <cmath>
#include <numbers>
#include <tuple>

#include "orisco/engine/resample/filler.h"
#include "orisco/engine/resample/morphology.h"
#include "orisco/numeric/statistics.h"

namespace orisco::engine {
namespace {

/// In voxels.
constexpr double noise_block_side = 48;
constexpr double noise_rim = 5;

class BandMeasure : public Measure {
 public:
  const std::vector<sphere::Harmonic>& harmonics() const override { return harmonics_; }
  int channels() const override { return 1; }
  void measure(const float* responses, float unit, float* values) const override {
    simd::isotropic_response(responses, unit, values);
  }

 private:
  std::vector<sphere::Harmonic> harmonics_{{0, 0}};
};

/// Where in an image of a coarser grid the samples nearest to some voxels lie. Marks their x and y
/// in a plane, if one is given.
std::vector<std::ptrdiff_t> nearest_samples(const Resampler& up, const View<const float> image,
                                            const std::vector<Index3>& voxels,
                                            const View<std::uint8_t> columns = {}) {
  const auto nearest = up.nearest();
  std::vector<std::ptrdiff_t> offsets(voxels.size());
  std::ranges::transform(voxels, offsets.begin(), [&nearest, image, columns](const Index3& voxel) {
    const auto [x, y, z] = nearest(voxel);
    if (columns) {
      columns(x, y, 0) = 1;
    }
    return &image(x, y, z) - image.data;
  });
  return offsets;
}

std::vector<float> values_at(View<const float> image, const std::vector<std::ptrdiff_t>& offsets) {
  std::vector<float> values(offsets.size());
  std::ranges::transform(offsets, values.begin(), [&](std::ptrdiff_t i) { return image.data[i]; });
  return values;
}

/// The deviation of single voxels, from their differences to others a little way off.
double voxel_deviation(const Sample& sample) {
  constexpr int lag = 3;
  std::vector<float> differences;
  for (int index = 0; index < std::ssize(sample.blocks); ++index) {
    const View<float>& block = sample.blocks[index];
    for (const Index3& place : places(sample, index, 0)) {
      for (int axis = 0; axis < 3; ++axis) {
        Index3 other = place;
        other[axis] = mirrored(place[axis] + lag, block.box.end[axis]);
        differences.push_back(std::apply(block, other) - std::apply(block, place));
      }
    }
  }
  std::erase_if(differences, [](float value) { return !std::isfinite(value); });
  return robust_deviation(std::move(differences)) / std::numbers::sqrt2;
}

}  // namespace

void for_each_block(const Sample& sample, Scheduler& scheduler, double cost,
                    const std::function<void(int, Scheduler&)>& task) {
  scheduler.run(static_cast<int>(sample.blocks.size()), cost, [&](int block, int /*thread*/) {
    Scheduler alone({.threads = 1});
    task(block, alone);
  });
}

Box interior(const Sample& sample, double rim) {
  Index3 inwards = reach_of(sample.grid, rim);
  for (int axis = 0; axis < 3; ++axis) {
    inwards[axis] = -std::min(inwards[axis], sample.grid.size[axis] / 6);
  }
  return grown(sample.grid.box(), inwards);
}

std::vector<Index3> places(const Sample& sample, int block, double rim) {
  std::vector<Index3> result;
  for_each_place(sample, block, rim, [&](const Index3& place) { result.push_back(place); });
  return result;
}

std::vector<float> nearest_values(const Resampler& up, View<const float> image,
                                  const std::vector<Index3>& voxels) {
  return values_at(image, nearest_samples(up, image, voxels));
}

std::vector<std::vector<float>> probe(const ScaleFilter& filter, View<const float> image,
                                      const std::vector<Index3>& voxels, Scheduler& scheduler) {
  // Small volumes come from memory that was used before; one large one would get new pages.
  std::vector<Volume<float>> volumes(filter.channels());
  std::ranges::generate(volumes, [&] { return Volume<float>(filter.scale().grid.box()); });
  const std::vector<View<float>> channels(volumes.begin(), volumes.end());
  const Volume<std::uint8_t> columns(plane_of(channels[0].box, 0));
  std::ranges::fill(columns, 0);
  const std::vector<std::ptrdiff_t> samples =
      nearest_samples(filter.scale().up, channels[0], voxels, columns);
  ScaleFilter::Workspace workspace(scheduler);
  filter.run(image, channels, workspace, scheduler, {.columns = columns});
  std::vector<std::vector<float>> values;
  values.reserve(channels.size());
  for (const View<float>& channel : channels) {
    values.push_back(values_at(channel, samples));
  }
  return values;
}

double estimate_noise(const Sample& sample, Scheduler& scheduler) {
  const double voxel = median(sample.grid.spacing);
  const wavelet::Wavelet wavelet(
      {.profile = wavelet::power_profile(4, 2), .degree = 0, .series_order = 12});
  const Scale scale(wavelet, 2.85 / voxel, sample.grid);
  const BandMeasure measure;
  const ScaleFilter filter(scale, wavelet, measure);
  std::vector<std::vector<float>> bands(sample.blocks.size());
  for_each_block(sample, scheduler, 0, [&](int block, Scheduler& alone) {
    const Volume<float> image(sample.grid.box());
    Filler(scan_of(sample.grid, sample.blocks[block].data), noise_rim * voxel).read(image, alone);
    bands[block] = probe(filter, image, places(sample, block, noise_rim * voxel), alone)[0];
  });
  return robust_deviation(joined(bands)) / filter.noise_gain();
}

double cautious_noise(const Scan& scan, const Execution& execution) {
  require_memory(execution, noise_bytes(scan.grid, thread_count(execution)));
  Scheduler scheduler(execution);
  const Sample sample = take_sample(scan, noise_block_side * median(scan.grid.spacing), scheduler);
  const double in_band = estimate_noise(sample, scheduler);
  return std::min(in_band, std::sqrt(in_band * voxel_deviation(sample)));
}

std::size_t noise_bytes(const Grid& grid, int threads) {
  return sample_bytes(grid, noise_block_side * median(grid.spacing), 4, threads);
}

}  // namespace orisco::engine
