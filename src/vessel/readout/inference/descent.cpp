#include "orisco/vessel/readout/inference/descent.h"

namespace orisco::vessel::readout {
namespace {

/// All channels of a patch fit in the second-level cache.
constexpr Index3 cell_patch{64, 16, 1};
constexpr std::ptrdiff_t cell_samples = std::ptrdiff_t{cell_patch[0]} * cell_patch[1];
constexpr int last_cell = 2;

}  // namespace

Descent::Descent(const Pyramid& pyramid, const BoundModel& bound,
                 const std::vector<std::ptrdiff_t>& capacities, int threads)
    : pyramid_(pyramid),
      bound_(bound),
      states_(pyramid.count()),
      openness_(capacities[1]),
      as_it_is_(pyramid.levels[1].scale.grid.size, pyramid.levels[1].scale.grid.size) {
  for (int level = last_cell; level < pyramid.count(); ++level) {
    for (int channel = 0; channel < state_count; ++channel) {
      states_[level].emplace_back(capacities[level - 1]);
    }
  }
  for (int thread = 0; thread < threads; ++thread) {
    workspaces_.push_back({{channel_count, cell_samples}, {state_count + 1, cell_samples}});
  }
}

std::size_t Descent::bytes(const Pyramid& pyramid, const Box& slab, int threads) {
  const std::vector<Box> boxes = pyramid.boxes(slab);
  std::size_t sum = engine::bytes_of(boxes[1]);
  for (int level = last_cell; level < pyramid.count(); ++level) {
    sum += state_count * engine::bytes_of(boxes[level - 1]);
  }
  return sum + engine::bytes_of({{}, cell_patch}) * threads * (channel_count + state_count + 2);
}

HeadImages Descent::run(const std::vector<LevelMaps>& levels, const Box& slab,
                        engine::Scheduler& scheduler, const std::function<void()>& meanwhile) {
  const std::vector<Box> boxes = pyramid_.boxes(slab);
  openness_.slide_to(boxes[1]);
  for (int level = pyramid_.count() - 1; level >= last_cell; --level) {
    const Box fresh = engine::slide_all(states_[level], boxes[level - 1], scheduler);
    const auto task = [&](const Box& patch, int thread) {
      if (!levels[level - 1].is_needed(patch)) {
        return pass_over(level, patch);
      }
      run_cell(level, levels, patch, workspaces_[thread]);
      if (level == last_cell) {
        run_gate(levels[1], patch, workspaces_[thread]);
      }
    };
    for_each_patch(fresh, cell_patch, scheduler, 0, task, level == last_cell ? meanwhile : nullptr);
  }
  const auto low_pass = [&](int i) { return levels[wide_levels(pyramid_)[i]].channels()[smooth]; };
  return {levels[0].channels(),
          levels[1].channels(),
          state_after(last_cell),
          openness_,
          {low_pass(0), low_pass(1)}};
}

void Descent::pass_over(int level, const Box& patch) const {
  for (const engine::Window& channel : states_[level]) {
    engine::clear(channel, patch);
  }
  if (level == last_cell) {
    engine::clear(openness_, patch);
  }
}

void Descent::run_cell(int level, const std::vector<LevelMaps>& levels, const Box& patch,
                       const Workspace& workspace) const {
  const engine::Interpolator& up = pyramid_.levels[level].to_finer;
  const kernels::Rows maps = workspace.maps.interpolate(levels[level].channels(), up, patch);
  const kernels::Rows state = workspace.state.rows();
  if (level + 1 < pyramid_.count()) {
    workspace.state.interpolate(state_after(level + 1), up, patch);
  } else {
    std::fill(state[0], state[state_count], 0);
    std::fill(state[previous], state[previous + 1], bound_.contexts[level].floor);
  }
  for_each_block(patch, [&](std::ptrdiff_t i) {
    kernels::run_cell(bound_, level, maps.from(i), state.from(i));
  });
  for (int channel = 0; channel < state_count; ++channel) {
    copy(workspace.state.view(channel, patch), states_[level][channel], patch);
  }
}

void Descent::run_gate(const LevelMaps& second, const Box& patch,
                       const Workspace& workspace) const {
  const kernels::Rows maps = workspace.maps.interpolate(second.channels(), as_it_is_, patch);
  const kernels::Rows state = workspace.state.rows();
  for_each_block(patch, [&](std::ptrdiff_t i) {
    kernels::run_gate(bound_, maps.from(i), state.from(i), state[state_count] + i);
  });
  copy(workspace.state.view(state_count, patch), openness_, patch);
}

std::array<View<const float>, state_count> Descent::state_after(int level) const {
  std::array<View<const float>, state_count> views;
  std::ranges::copy(states_[level], views.begin());
  return views;
}

}  // namespace orisco::vessel::readout
