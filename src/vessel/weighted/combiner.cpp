#include "orisco/vessel/weighted/combiner.h"

#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel::weighted {
namespace {

void add_weighted(double weight, View<const float> values, View<float> sum) {
  std::ranges::transform(sum, values, sum.begin(),
                         [factor = static_cast<float>(weight)](float before, float value) {
                           return before + factor * value;
                         });
}

}  // namespace

Combiner::Combiner(const Ladder& ladder, const std::vector<engine::Scale>& scales,
                   std::vector<Gate> gates, int threads)
    : ladder_(ladder),
      scales_(scales),
      gates_(std::move(gates)),
      gate_memory_(scales.size()),
      gate_values_(scales.size()),
      workspaces_(threads) {}

void Combiner::combine(const engine::Cascade::State& state, const Maps& maps,
                       engine::Scheduler& scheduler) {
  const Box& slab = maps.vesselness.box;
  std::vector<std::pair<std::size_t, int>> planes;
  for (std::size_t i = 0; i < scales_.size(); ++i) {
    const Box box = scales_[i].up.source(slab);
    gate_values_[i] = gate_memory_[i].hold(box);
    for (int z = box.begin[2]; z < box.end[2]; ++z) {
      planes.emplace_back(i, z);
    }
  }
  scheduler.run(static_cast<int>(planes.size()), 0, [&](int task, int thread) {
    const auto [i, z] = planes[task];
    gates_[i].fill_plane(state.channels[i][TubeMeasure::band], state.channels[i][TubeMeasure::tube],
                         engine::plane_of(gate_values_[i], z), workspaces_[thread].temporary);
  });
  scheduler.run_planes(
      slab, [&](int z, int thread) { combine_plane(state, maps, z, workspaces_[thread]); });
}

void Combiner::combine_plane(const engine::Cascade::State& state, const Maps& maps, int z,
                             Workspace& workspace) const {
  const View<float> result = engine::plane_of(maps.vesselness, z);
  const View<float> band = workspace.band.hold(result.box);
  const View<float> gate = workspace.gate.hold(result.box);
  const View<float> gate_sum = workspace.gate_sum.hold(result.box);
  std::ranges::fill(result, 0);
  std::ranges::fill(gate_sum, 0);
  for (int rung = 0; rung < std::ssize(scales_); ++rung) {
    const engine::Resampler& up = scales_[rung].up;
    up.resample_plane(state.channels[rung][TubeMeasure::band], band, workspace.temporary[0]);
    up.resample_plane(gate_values_[rung], gate, workspace.temporary[0]);
    add_weighted(ladder_.rungs()[rung].weight, band, result);
    add_weighted(ladder_.rungs()[rung].gate_weight, gate, gate_sum);
    if (maps.radius || maps.direction) {
      std::ranges::transform(band, gate, band.begin(), std::ranges::min);
    }
    if (maps.radius) {
      track_radius(rung, band, maps.radius, workspace);
    }
    if (maps.direction) {
      track_direction(rung, band, state.channels[rung], maps.direction, workspace);
    }
  }
  std::ranges::transform(result, gate_sum, result.begin(),
                         [](float sum, float cap) { return std::max(0.0F, std::min(sum, cap)); });
}

void Combiner::track_radius(int rung, View<const float> response, View<float> radius,
                            Workspace& workspace) const {
  const View<float> previous = workspace.previous.hold(response.box);
  const View<float> best_pair = workspace.best_pair.hold(response.box);
  engine::for_each_voxel(response.box, [&](int x, int y, int z) {
    const float current = response(x, y, z);
    float& before = previous(x, y, z);
    if (rung == 0) {
      radius(x, y, z) = static_cast<float>(ladder_.rungs()[0].radius);
    } else if (rung == 1 || before + current > best_pair(x, y, z)) {
      best_pair(x, y, z) = before + current;
      radius(x, y, z) = static_cast<float>(ladder_.radius_between(rung, before, current));
    }
    before = current;
  });
}

void Combiner::track_direction(int rung, View<const float> response,
                               const std::vector<engine::Window>& channels,
                               View<Direction> direction, Workspace& workspace) const {
  const View<float> best = workspace.best.hold(response.box);
  const auto nearest = scales_[rung].up.nearest();
  const auto weight = static_cast<float>(ladder_.rungs()[rung].weight);
  engine::for_each_voxel(response.box, [&](int x, int y, int z) {
    const float current = weight * response(x, y, z);
    if (rung == 0 || current > best(x, y, z)) {
      best(x, y, z) = current;
      for (int axis = 0; axis < 3; ++axis) {
        direction(x, y, z)[axis] =
            std::apply(channels[TubeMeasure::direction + axis], nearest({x, y, z}));
      }
    }
  });
}

std::size_t Combiner::bytes(const std::vector<engine::Scale>& scales, const Box& slab,
                            int threads) {
  constexpr std::size_t planes_per_thread = 10;
  std::size_t sum = planes_per_thread * threads * engine::bytes_of(engine::plane_of(slab, 0));
  for (const engine::Scale& scale : scales) {
    sum += engine::bytes_of(scale.up.source(slab));
  }
  return sum;
}

}  // namespace orisco::vessel::weighted
