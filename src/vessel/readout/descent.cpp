#include "orisco/vessel/readout/descent.h"

#include <cmath>

#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"

namespace orisco::vessel::readout {
namespace {

using kernels::Rows;

/// All channels of a patch fit in the second-level cache.
constexpr Index3 patch_size{64, 32, 1};

/// Room for channels of a patch, in whole blocks. Beyond the patch they hold zeros.
Rows hold_rows(engine::Scratch& memory, int channels, const Box& patch) {
  // One block more keeps the channels from sharing the sets of the cache.
  const std::ptrdiff_t stride = (patch.count() / kernels::block + 1) * kernels::block + 16;
  const Rows rows{memory.hold(channels * stride), stride};
  for (int channel = 0; channel < channels; ++channel) {
    std::fill(rows[channel] + patch.count(), rows[channel + 1], 0);
  }
  return rows;
}

template <typename Channels>
Rows interpolate(const Channels& from, int channels, const engine::Resampler& resampler,
                 const Box& patch, engine::Scratch& memory, engine::Scratch& temporary) {
  const Rows rows = hold_rows(memory, channels, patch);
  for (int channel = 0; channel < channels; ++channel) {
    resampler.resample_plane(from[channel], {rows[channel], patch}, temporary);
  }
  return rows;
}

/// 1 up to a little beyond an end of the radii, and 0 well beyond. The argument is a logarithm.
float fade(float beyond) {
  return std::clamp((0.5F - beyond) / 0.35F, 0.0F, 1.0F);
}

}  // namespace

Descent::Descent(const Pyramid& pyramid, const VesselnessSettings& settings, int threads)
    : pyramid_(pyramid),
      network_(settings, pyramid.image),
      contrast_(to_float(Statistics::from(settings.statistics).contrast)),
      voxel_(to_float(median(pyramid.image.spacing))),
      least_(std::log(to_float(settings.min_radius.value()) / voxel_)),
      most_(std::log(to_float(settings.max_radius.value()) / voxel_)),
      workspaces_(threads) {
  for (const Level& level : pyramid.levels) {
    nearest_.emplace_back(level.scale.grid.size, pyramid.image.size, engine::tent);
  }
}

std::size_t Descent::bytes(const Pyramid& pyramid, const Box& slab, int threads) {
  const std::vector<Box> boxes = pyramid.boxes(slab);
  constexpr std::size_t per_patch = 2 * channel_count + state_count + result_count + 8;
  return state_count * (engine::bytes_of(boxes[1]) + engine::bytes_of(boxes[2])) +
         threads * per_patch * engine::bytes_of({{}, patch_size});
}

void Descent::run(const std::vector<LevelMaps>& levels, const Maps& maps,
                  engine::Scheduler& scheduler, double cost) {
  const auto for_each_patch = [&](const Box& box, double stage_cost, const auto& task) {
    const std::vector<Box> patches = engine::pieces_of(box, patch_size);
    scheduler.run(static_cast<int>(patches.size()), stage_cost,
                  [&](int i, int thread) { task(patches[i], workspaces_[thread]); });
  };
  const std::vector<Box> boxes = pyramid_.boxes(maps.vesselness.box);
  States wider;
  for (int level = pyramid_.count() - 1; level >= 2; --level) {
    const Box& box = boxes[level - 1];
    float* memory = state_memory_[level % 2].hold(state_count * box.count());
    States states;
    for (int channel = 0; channel < state_count; ++channel) {
      states[channel] = {memory + channel * box.count(), box};
    }
    for_each_patch(box, 0, [&](const Box& patch, Workspace& workspace) {
      run_cell(level, levels[level], wider[0] ? &wider : nullptr, states, patch, workspace);
    });
    wider = states;
  }
  for_each_patch(maps.vesselness.box, cost, [&](const Box& patch, Workspace& workspace) {
    run_head(levels, wider, maps, patch, workspace);
  });
}

void Descent::run_cell(int level, const LevelMaps& maps, const States* wider, const States& states,
                       const Box& patch, Workspace& workspace) const {
  const engine::Resampler& up = pyramid_.levels[level].to_finer;
  const Rows seen =
      interpolate(maps, channel_count, up, patch, workspace.maps[0], workspace.temporary);
  Rows state{};
  if (wider != nullptr) {
    state = interpolate(*wider, state_count, up, patch, workspace.state, workspace.temporary);
  } else {
    state = hold_rows(workspace.state, state_count, patch);
    std::fill(state[0], state[state_count], 0);
    std::fill(state[previous], state[previous + 1], network_.contexts[level].floor);
  }
  for (std::ptrdiff_t i = 0; i < patch.count(); i += kernels::block) {
    kernels::run_cell(network_, level, seen.from(i), state.from(i));
  }
  for (int channel = 0; channel < state_count; ++channel) {
    copy(View<float>{state[channel], patch}, states[channel], patch);
  }
}

void Descent::run_head(const std::vector<LevelMaps>& levels, const States& states, const Maps& maps,
                       const Box& patch, Workspace& workspace) const {
  const View<float> voxels{hold_rows(workspace.voxels, 1, patch).first, patch};
  copy(maps.vesselness, voxels, patch);
  const Rows results = hold_rows(workspace.results, result_count, patch);
  const auto takes_part = [](float value) { return !std::isnan(value); };
  if (std::ranges::any_of(voxels, takes_part)) {
    const auto read = [&](int level, const auto& from, int channels, engine::Scratch& memory) {
      return interpolate(from, channels, pyramid_.levels[level].to_finer, patch, memory,
                         workspace.temporary);
    };
    const Rows finest = read(0, levels[0], channel_count, workspace.maps[0]);
    const Rows second = read(1, levels[1], channel_count, workspace.maps[1]);
    const Rows state = read(1, states, state_count, workspace.state);
    for (std::ptrdiff_t i = 0; i < patch.count(); i += kernels::block) {
      if (std::any_of(voxels.data + i, voxels.data + i + kernels::block, takes_part)) {
        kernels::run_head(network_, finest.from(i), second.from(i), state.from(i), voxels.data + i,
                          results.from(i));
      }
    }
  }
  std::ptrdiff_t i = 0;
  engine::for_each_voxel(patch, [&](int x, int y, int z) {
    const Rows result = results.from(i);
    if (!takes_part(voxels.data[i++])) {
      *result[vessel_contrast] = *result[vessel_probability] = *result[log_radius] = 0;
    }
    store(levels, result, {x, y, z}, maps);
  });
}

void Descent::store(const std::vector<LevelMaps>& levels, Rows results, const Index3& voxel,
                    const Maps& maps) const {
  const auto [x, y, z] = voxel;
  constexpr float thinnest = -0.69F;  // Half a voxel.
  const float size = std::max(*results[log_radius], thinnest);
  const float sought = fade(std::max(least_ - size, size - most_));
  maps.vesselness(x, y, z) = contrast_ * sought * std::max(*results[vessel_contrast], 0.0F);
  if (maps.probability) {
    maps.probability(x, y, z) = sought * *results[vessel_probability];
  }
  if (maps.radius) {
    maps.radius(x, y, z) = voxel_ * std::exp(size);
  }
  if (maps.direction) {
    // A wavelet a little wider than the vessel is longer, and sees its whole cross-section.
    const int level = std::clamp(static_cast<int>(std::lround(level_of(1.2 * std::exp(size)))), 0,
                                 pyramid_.count() - 1);
    const engine::Resampler& up = nearest_[level];
    for (int axis = 0; axis < 3; ++axis) {
      maps.direction(x, y, z)[axis] =
          levels[level].direction(axis)(up.nearest(0, x), up.nearest(1, y), up.nearest(2, z));
    }
  }
}

}  // namespace orisco::vessel::readout
