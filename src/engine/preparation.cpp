#include "orisco/engine/preparation.h"

#include <atomic>
#include <limits>

namespace orisco::engine {
namespace {

/// Falls fast enough for the nearest voxels to decide, yet stays in the range of a float.
const ResamplingFilter long_tailed{
    14, [](double distance) { return std::pow(1 + 2 * distance * distance, -3); }};

Index3 cell_counts(const Grid& grid, double cell_length) {
  Index3 counts{};
  for (int axis = 0; axis < 3; ++axis) {
    const double share = std::min(1.0, grid.spacing[axis] / cell_length);
    counts[axis] = static_cast<int>(std::ceil(grid.size[axis] * share));
  }
  return counts;
}

/// Calls visit(x, y, z) for each voxel of a box, in parallel and as a stage without cost.
template <typename Visit>
void visit_voxels(Scheduler& scheduler, const Box& box, const Visit& visit) {
  scheduler.run(box.size(2), 0,
                [&](int plane) { for_each_voxel(plane_of(box, box.begin[2] + plane), visit); });
}

bool all_valid(const Scan& scan, const Box& box, Scheduler& scheduler) {
  std::atomic<bool> valid = true;
  scheduler.run(box.size(2), 0, [&](int plane) {
    for_each_row(plane_of(box, box.begin[2] + plane), [&](int y, int z) {
      const float* row = &scan.voxels(box.begin[0], y, z);
      const auto is_finite = [](float value) { return std::isfinite(value); };
      if (std::count_if(row, row + box.size(0), is_finite) < box.size(0)) {
        valid = false;
      }
    });
  });
  return valid && !scan.mask;
}

}  // namespace

Preparation::Preparation(const Grid& grid, const Box& target, double smoothness)
    : cells_(cell_counts(grid, smoothness)),
      from_cells_(cells_, grid.size, target, tent),
      spread_(cells_, cells_, from_cells_.source(), long_tailed),
      to_cells_(grid.size, cells_, spread_.source(), tent) {}

Volume<float> Preparation::apply(const Scan& scan, const std::optional<Interval>& window,
                                 Scheduler& scheduler) const {
  const bool needs_fill = !all_valid(scan, from_cells_.target(), scheduler);
  if (!needs_fill && !window) {
    return {};
  }
  constexpr double largest = std::numeric_limits<float>::max();
  const auto low =
      static_cast<float>(std::clamp(window ? window->low : -largest, -largest, largest));
  const auto high =
      static_cast<float>(std::clamp(window ? window->high : largest, -largest, largest));
  Volume<float> image(needs_fill ? source() : from_cells_.target());
  visit_voxels(scheduler, image.box, [&](int x, int y, int z) {
    image(x, y, z) = is_valid(scan, x, y, z) ? std::clamp(scan.voxels(x, y, z), low, high) : 0;
  });
  if (needs_fill) {
    fill(scan, image, scheduler);
  }
  return image;
}

/// Normalised convolution on a coarse grid: the blurred image over the blurred mask.
void Preparation::fill(const Scan& scan, View<float> image, Scheduler& scheduler) const {
  const auto blur = [&](View<const float> values) {
    return spread_.resample(to_cells_.resample(values, scheduler, 0), scheduler, 0);
  };
  const Volume<float> means = blur(image);
  const Volume<float> weights = [&] {
    const Volume<float> validity(image.box);
    visit_voxels(scheduler, image.box,
                 [&](int x, int y, int z) { validity(x, y, z) = is_valid(scan, x, y, z) ? 1 : 0; });
    return blur(validity);
  }();
  std::transform(means.begin(), means.end(), weights.begin(), means.begin(),
                 [](float sum, float weight) { return weight > 0 ? sum / weight : 0; });
  const Volume<float> filling = from_cells_.resample(means, scheduler, 0);
  visit_voxels(scheduler, filling.box, [&](int x, int y, int z) {
    if (!is_valid(scan, x, y, z)) {
      image(x, y, z) = filling(x, y, z);
    }
  });
}

}  // namespace orisco::engine
