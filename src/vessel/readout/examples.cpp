#include "orisco/vessel/readout/examples.h"

#include "orisco/vessel/readout/simd.h"
#include "orisco/vessel/readout/sweep.h"

namespace orisco::vessel::readout {
namespace {

/// Writes one level's values for up to a block of the voxels, which `chosen` picks.
void take_block(const LevelMaps& maps, const engine::Resampler& up, int level,
                const std::vector<Index3>& voxels, std::span<const std::size_t> chosen,
                Examples& examples) {
  using kernels::block;
  std::array<float, std::size_t{channel_count + feature_count} * block> memory{};
  const kernels::Rows seen{memory.data(), block};
  const kernels::Rows features{seen[channel_count], block};
  for (int channel = 0; channel < channel_count; ++channel) {
    std::ranges::transform(chosen, seen[channel],
                           [&, map = maps.channels()[channel]](std::size_t index) {
                             return up.value_at(map, voxels[index]);
                           });
  }
  kernels::describe(examples.contexts[level], seen, features);
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    float* next =
        &examples.values[(chosen[i] * examples.levels + level) * Examples::values_per_level];
    for (int feature = 0; feature < feature_count; ++feature) {
      *next++ = features[feature][i];
    }
    for (const Channel channel : {band, smooth, minus_lowest, highest}) {
      *next++ = seen[channel][i];
    }
  }
}

}  // namespace

Examples take_examples(const Scan& scan, const VesselnessSettings& settings,
                       const std::vector<Index3>& voxels, const Execution& execution) {
  for (const Index3& voxel : voxels) {
    check_within(scan.grid, shifted({{}, {1, 1, 1}}, voxel));
  }
  const Sweep sweep(settings, scan.grid, {}, execution,
                    [](const Pyramid& /*pyramid*/, const Box& /*slab*/) { return 0; });
  const int count = sweep.pyramid().count();
  Examples examples{count, std::vector<float>(voxels.size() * count * Examples::values_per_level),
                    Network(settings, scan.grid).contexts, std::vector<float>(voxels.size())};
  std::vector<engine::Resampler> to_voxels;
  for (const Level& level : sweep.pyramid().levels) {
    to_voxels.emplace_back(level.scale.grid.size, scan.grid.size, engine::cubic);
  }
  const Scan seen = normalised(scan, settings);
  const auto take_slab = [&](const Box& slab, const std::vector<LevelMaps>& levels) {
    const engine::Volume<float> image(slab);
    seen.read(image);
    std::vector<std::size_t> inside;
    for (std::size_t i = 0; i < voxels.size(); ++i) {
      if (slab.contains(shifted({{}, {1, 1, 1}}, voxels[i]))) {
        inside.push_back(i);
        examples.voxels[i] = image(voxels[i][0], voxels[i][1], voxels[i][2]);
      }
    }
    for (int level = 0; level < count; ++level) {
      for (std::size_t i = 0; i < inside.size(); i += kernels::block) {
        const std::size_t size = std::min<std::size_t>(kernels::block, inside.size() - i);
        take_block(levels[level], to_voxels[level], level, voxels, {&inside[i], size}, examples);
      }
    }
  };
  engine::Scheduler scheduler(execution, sweep.cost());
  sweep.run(seen, nullptr, take_slab, scheduler);
  return examples;
}

}  // namespace orisco::vessel::readout
