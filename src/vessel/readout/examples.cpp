#include "orisco/vessel/readout/examples.h"

#include "orisco/vessel/readout/inference/simd.h"
#include "orisco/vessel/readout/pyramid/sweep.h"

namespace orisco::vessel::readout {
namespace {

using kernels::Block;

/// Writes one level's values for up to a block of the voxels, which `chosen` picks, and leaves
/// their channels in `seen`.
void take_block(const LevelMaps& maps, const engine::Resampler& up, int level,
                const std::vector<Index3>& voxels, std::span<const std::size_t> chosen,
                kernels::Rows seen, Examples& examples) {
  Block<feature_count> memory;
  const kernels::Rows features = memory.rows();
  for (int channel = 0; channel < channel_count; ++channel) {
    std::ranges::transform(chosen, seen[channel],
                           [&, map = maps.channels()[channel]](std::size_t index) {
                             return map ? up.value_at(map, voxels[index]) : 0;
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

void answer_block(const BoundModel& bound, std::span<Block<channel_count>> seen,
                  std::span<const std::size_t> chosen, Examples& examples) {
  namespace row = kernels::head_row;
  Block<row::count> memory_of_inputs{};
  const kernels::Rows inputs = memory_of_inputs.rows();
  const kernels::Rows state = inputs.at(row::state);
  std::fill_n(state[previous], kernels::block, bound.contexts[0].floor);
  for (int level = examples.levels - 1; level > 1; --level) {
    kernels::run_cell(bound, level, seen[level].rows(), state);
  }
  std::ranges::copy(seen[0].values, inputs[row::finest]);
  std::ranges::copy(seen[1].values, inputs[row::second]);
  std::ranges::transform(chosen, inputs[row::voxel],
                         [&](std::size_t i) { return examples.voxels[i]; });
  Block<Examples::answer_count> memory;
  const kernels::Rows answers = memory.rows();
  kernels::run_head(bound, inputs, answers);
  kernels::run_gate(bound, seen[1].rows(), state, answers[result_count]);
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    for (int answer = 0; answer < Examples::answer_count; ++answer) {
      examples.answers[chosen[i] * Examples::answer_count + answer] = answers[answer][i];
    }
  }
}

}  // namespace

Examples take_examples(const Scan& scan, const VesselnessSettings& settings,
                       const std::vector<Index3>& voxels, const Execution& execution) {
  for (const Index3& voxel : voxels) {
    check_within(scan.grid, shifted({{}, {1, 1, 1}}, voxel));
  }
  const Sweep sweep(settings, scan.grid, {}, execution, Sweep::Planes::all,
                    [](const Pyramid& /*pyramid*/, const Box& /*slab*/) { return 0; });
  const int count = sweep.pyramid().count();
  const BoundModel bound(settings, scan.grid);
  Examples examples{count, std::vector<float>(voxels.size() * count * Examples::values_per_level),
                    bound.contexts, std::vector<float>(voxels.size()),
                    std::vector<float>(voxels.size() * Examples::answer_count)};
  std::vector<engine::Resampler> to_voxels;
  for (const Level& level : sweep.pyramid().levels) {
    to_voxels.emplace_back(level.scale.grid.size, scan.grid.size, engine::cubic);
  }
  const Scan seen = normalised(scan, settings);
  const auto take_slab = [&](const Box& slab, const std::vector<LevelMaps>& levels,
                             const std::function<void()>& /*read_on*/) {
    const engine::Volume<float> image(slab);
    seen.read(image);
    std::vector<std::size_t> inside;
    for (std::size_t i = 0; i < voxels.size(); ++i) {
      if (slab.contains(shifted({{}, {1, 1, 1}}, voxels[i]))) {
        inside.push_back(i);
        examples.voxels[i] = image(voxels[i][0], voxels[i][1], voxels[i][2]);
      }
    }
    std::vector<Block<channel_count>> channels(count);
    for (std::size_t i = 0; i < inside.size(); i += kernels::block) {
      const std::span chosen(&inside[i], std::min<std::size_t>(kernels::block, inside.size() - i));
      for (int level = 0; level < count; ++level) {
        take_block(levels[level], to_voxels[level], level, voxels, chosen, channels[level].rows(),
                   examples);
      }
      answer_block(bound, channels, chosen, examples);
    }
  };
  engine::Scheduler scheduler(execution, sweep.cost());
  sweep.run(seen, nullptr, take_slab, scheduler);
  return examples;
}

}  // namespace orisco::vessel::readout
