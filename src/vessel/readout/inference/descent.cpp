#include "orisco/vessel/readout/inference/descent.h"

#include "orisco/engine/prefetch.h"

namespace orisco::vessel::readout {
namespace {

/// The gate's openness follows a LevelState.
constexpr int openness_row = LevelState::rows;

/// The cell is bound by arithmetic, and what follows it by memory. So each block fetches the maps
/// that will be read at its samples, and the bundles that will be written.
[[gnu::always_inline]] inline void prefetch_block(const Box& patch, std::ptrdiff_t first,
                                                  std::span<const View<const float>> maps,
                                                  const engine::BundleWindow& bundles) {
  const int width = engine::Interpolator::padded(patch).size(0);
  const int x = patch.begin[0] + static_cast<int>(first % width);
  const int y = patch.begin[1] + static_cast<int>(first / width);
  const int z = patch.begin[2];
  const std::ptrdiff_t count = std::min(kernels::block, patch.end[0] - x);
  engine::prefetch(bundles.plane(z)(x, y, z).data(), count * engine::bundle_size);
  for (const View<const float>& map : maps) {
    if (map) {
      engine::prefetch(&map(x, y, z), count);
    }
  }
}

}  // namespace

Descent::Descent(const Pyramid& pyramid, const BoundModel& bound,
                 const std::vector<std::ptrdiff_t>& capacities, engine::Scheduler& scheduler)
    : pyramid_(pyramid),
      bound_(bound),
      openness_(capacities[1]),
      workspaces_(for_threads<PatchRows>(scheduler.threads(), openness_row + 1)) {
  for (int level = 0; level < pyramid.count(); ++level) {
    bundles_.emplace_back(level == 0 ? 0 : capacities[level], scheduler);
  }
}

std::size_t Descent::bytes(const Pyramid& pyramid, const Box& slab, int threads) {
  const std::vector<Box> boxes = pyramid.boxes(slab);
  std::size_t sum = engine::bytes_of(boxes[1]);
  for (int level = 1; level < pyramid.count(); ++level) {
    sum += engine::bundle_size * engine::bytes_of(boxes[level]);
  }
  return sum + threads * PatchRows::bytes(openness_row + 1);
}

HeadImages Descent::run(const std::vector<LevelMaps>& levels, const Box& slab,
                        engine::Scheduler& scheduler, const std::function<void()>& meanwhile) {
  const bool follows =
      engine::plane_of(last_slab_, last_slab_.end[2]) == engine::plane_of(slab, slab.begin[2]);
  const std::vector<Box> boxes = pyramid_.descent_boxes(slab, follows);
  last_slab_ = slab;
  openness_.slide_to(boxes[1]);
  for (int level = pyramid_.count() - 1; level > 0; --level) {
    const auto task = [&](const Box& patch, int thread) {
      levels[level].is_needed(patch) ? run_patch(level, levels, patch, workspaces_[thread])
                                     : pass_over(level, patch);
    };
    engine::run_piles(bundles_[level].slide_to(boxes[level]), pile, scheduler, 0, task,
                      level == 1 ? meanwhile : nullptr);
  }
  const auto low_pass = [&](int i) { return levels[wide_levels(pyramid_)[i]].channels()[smooth]; };
  return {levels[0].channels(), state_of(1, levels), openness_, {low_pass(0), low_pass(1)}};
}

void Descent::pass_over(int level, const Box& patch) const {
  engine::for_each_row(patch, [&](int y, int z) {
    std::fill_n(&bundles_[level].plane(z)(patch.begin[0], y, z), patch.size(0), engine::Bundle{});
  });
  if (level == 1) {
    engine::clear(openness_, patch);
  }
}

void Descent::run_patch(int level, const std::vector<LevelMaps>& levels, const Box& patch,
                        const PatchRows& workspace) const {
  const kernels::Rows state = workspace.rows();
  const kernels::Rows maps = state.at(state_count);
  const auto own = levels[level].channels();
  if (const int wider = level + 1; wider < pyramid_.count()) {
    workspace.interpolate(state_of(wider, levels), pyramid_.levels[wider].to_finer, patch);
    for_each_block(patch, [&](std::ptrdiff_t i) {
      prefetch_block(patch, i, own, bundles_[level]);
      kernels::run_cell(bound_, wider, maps.from(i), state.from(i));
    });
  } else {
    std::fill(state[0], state[state_count], 0);
    std::fill(state[previous], state[previous + 1], bound_.contexts[level].floor);
  }
  const Index3& size = pyramid_.levels[level].scale.grid.size;
  workspace.interpolate(own, {size, size}, patch, state_count);
  workspace.store_bundles(patch, bundles_[level]);
  if (level == 1) {
    for_each_block(patch, [&](std::ptrdiff_t i) {
      kernels::run_gate(bound_, maps.from(i), state.from(i), state[openness_row] + i);
    });
    copy(workspace.view(openness_row, patch), openness_, patch);
  }
}

LevelState Descent::state_of(int level, const std::vector<LevelMaps>& levels) const {
  return {&bundles_[level], levels[level].channels()[axial]};
}

}  // namespace orisco::vessel::readout
