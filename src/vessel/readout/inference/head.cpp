#include "orisco/vessel/readout/inference/head.h"

#include <bit>
#include <cmath>
#include <utility>

#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/readout/pyramid/directions.h"

namespace orisco::vessel::readout {
namespace {

constexpr Index3 head_patch{32, 16, 1};
constexpr std::ptrdiff_t patch_samples = std::ptrdiff_t{head_patch[0]} * head_patch[1];
/// A patch is cut into strips along y, of which only boxes around the open voxels are interpolated.
constexpr int strip_width = 16;
/// Two boxes that lie fewer rows apart would share most of their source.
constexpr int rows_between_boxes = 2;
constexpr std::ptrdiff_t strip_samples = std::ptrdiff_t{strip_width} * head_patch[1];

namespace head_row = kernels::head_row;

/// 1 up to a little beyond an end of the radii, and 0 well beyond. The argument is a logarithm.
float fade(float beyond) {
  return std::clamp((0.5F - beyond) / 0.35F, 0.0F, 1.0F);
}

/// Calls visit(box) for boxes that hold all open voxels of a strip.
template <typename Visit>
void for_each_open_box(View<const float> openness, const Box& strip, const Visit& visit) {
  std::optional<Box> box;
  engine::for_each_row(strip, [&](int y, int z) {
    const float* row = &openness(strip.begin[0], y, z);
    unsigned open = 0;
    for (int i = 0; i < strip.size(0); ++i) {
      open |= (row[i] > 0 ? 1U : 0U) << i;
    }
    if (open == 0) {
      return;
    }
    const Box run{{strip.begin[0] + std::countr_zero(open), y, z},
                  {strip.begin[0] + static_cast<int>(std::bit_width(open)), y + 1, z + 1}};
    if (box && y - box->end[1] >= rows_between_boxes) {
      visit(*std::exchange(box, std::nullopt));
    }
    box = hull(box.value_or(run), run);
  });
  if (box) {
    visit(*box);
  }
}

}  // namespace

Head::Head(const Pyramid& pyramid, const BoundModel& bound, const VesselnessSettings& settings,
           int threads)
    : pyramid_(pyramid),
      bound_(bound),
      interpolator_(pyramid),
      normalisation_(settings),
      voxel_(to_float(median(pyramid.image.spacing))),
      least_(std::log(to_float(settings.min_radius.value()) / voxel_)),
      most_(std::log(to_float(settings.max_radius.value()) / voxel_)) {
  for (int thread = 0; thread < threads; ++thread) {
    workspaces_.push_back(
        {{2, patch_samples}, {head_row::count, strip_samples}, {head_row::count, kernels::block}});
  }
}

std::size_t Head::bytes(int threads) {
  return sizeof(float) * threads * (2 * patch_samples + 4 * head_row::count * strip_samples);
}

void Head::run(const std::vector<LevelMaps>& levels, const HeadImages& images, const Maps& maps,
               engine::Scheduler& scheduler, double cost) {
  const Slab slab{levels, images, maps};
  for_each_patch(
      maps.vesselness.box, head_patch, scheduler, cost,
      [&](const Box& patch, int thread) { run_patch(slab, patch, workspaces_[thread]); });
  for (Workspace& workspace : workspaces_) {
    run_waiting(slab, workspace);
  }
}

void Head::run_patch(const Slab& slab, const Box& patch, Workspace& workspace) const {
  interpolator_.openness(slab.images, patch, workspace.patch);
  const View<float> openness = workspace.patch.view(0, patch);
  const View<float> voxels = workspace.patch.view(1, patch);
  copy(slab.maps.vesselness, voxels, patch);
  std::ranges::transform(voxels, openness, openness.begin(),
                         [](float voxel, float open) { return std::isnan(voxel) ? 0 : open; });
  for (const View<float>& map : {slab.maps.vesselness, slab.maps.probability, slab.maps.radius}) {
    if (map) {
      engine::clear(map, patch);
    }
  }
  for (Box strip = patch; strip.begin[0] < patch.end[0]; strip.begin[0] += strip_width) {
    strip.end[0] = std::min(strip.begin[0] + strip_width, patch.end[0]);
    for_each_open_box(openness, strip,
                      [&](const Box& box) { run_strip(slab, patch, box, workspace); });
  }
}

void Head::run_strip(const Slab& slab, const Box& patch, const Box& strip,
                     Workspace& workspace) const {
  const PatchRows& inputs = workspace.strip;
  interpolator_.fine_rows(slab.images, strip, inputs);
  if (bound_.correction) {
    interpolator_.wide_rows(slab.images, strip, inputs);
  }
  const int rows = bound_.correction ? head_row::count : head_row::wide;
  const View<float> openness = inputs.view(head_row::openness, strip);
  copy(workspace.patch.view(0, patch), openness, strip);
  copy(workspace.patch.view(1, patch), inputs.view(head_row::voxel, strip), strip);
  engine::for_each_voxel(strip, [&](int x, int y, int z) {
    if (openness(x, y, z) > 0) {
      const kernels::Rows from = inputs.rows().from(&openness(x, y, z) - openness.data);
      const kernels::Rows to = workspace.waiting.rows().from(std::ssize(workspace.waiting_voxels));
      for (int row = 0; row < rows; ++row) {
        *to[row] = *from[row];
      }
      workspace.waiting_voxels.push_back({x, y, z});
      if (workspace.waiting_voxels.size() == kernels::block) {
        run_waiting(slab, workspace);
      }
    }
  });
}

void Head::run_waiting(const Slab& slab, Workspace& workspace) const {
  const kernels::Rows inputs = workspace.waiting.rows();
  kernels::Block<result_count> memory;
  const kernels::Rows results = memory.rows();
  kernels::run_head(bound_, inputs, results);
  for (std::ptrdiff_t i = 0; i < std::ssize(workspace.waiting_voxels); ++i) {
    store(slab, inputs.from(i), results.from(i), workspace.waiting_voxels[i]);
  }
  workspace.waiting_voxels.clear();
}

void Head::store(const Slab& slab, kernels::Rows inputs, kernels::Rows results,
                 const Index3& voxel) const {
  const Maps& maps = slab.maps;
  const auto [x, y, z] = voxel;
  const float size = *results[log_radius];
  const float sought =
      std::min(*inputs[head_row::openness], 1.0F) * fade(std::max(least_ - size, size - most_));
  maps.vesselness(x, y, z) =
      sought * normalisation_.contrast_of(std::max(*results[vessel_contrast], 0.0F),
                                          *inputs[head_row::voxel]);
  if (maps.probability) {
    maps.probability(x, y, z) = sought * *results[vessel_probability];
  }
  if (maps.radius) {
    maps.radius(x, y, z) = voxel_ * std::exp(size);
  }
  if (maps.direction) {
    maps.direction(x, y, z) = direction_at(pyramid_, slab.levels, voxel, std::exp(size));
  }
}

}  // namespace orisco::vessel::readout
