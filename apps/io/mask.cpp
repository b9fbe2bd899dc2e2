#include "io/mask.h"

#include "base/units.h"
#include "base/words.h"
#include "orisco/engine/placing.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::io {
namespace {

Scan union_of(const std::vector<Scan>& layers) {
  return {layers[0].grid, [layers](View<float> view) {
            layers[0].read(view);
            engine::Scratch scratch;
            for (std::size_t layer = 1; layer < layers.size(); ++layer) {
              const View<float> labels = scratch.hold(view.box);
              layers[layer].read(labels);
              std::ranges::transform(view, labels, view.begin(), [](float before, float label) {
                return label != 0 && std::isfinite(label) ? label : before;
              });
            }
          }};
}

/// The grid of a mask that covers the same box as the scan with other voxels, if it does.
std::optional<Grid> stretched_over(const Grid& scan, const Grid& mask) {
  Grid grid = scan;
  grid.size = mask.size;
  Vector3 shift;
  for (int axis = 0; axis < 3; ++axis) {
    const double extent = scan.size[axis] * scan.spacing[axis];
    const double step = mask.spacing[axis];
    if (std::abs(mask.size[axis] * step - extent) >= 0.999 * std::max(step, scan.spacing[axis])) {
      return std::nullopt;
    }
    grid.spacing[axis] = step;
    shift = shift + 0.5 * (step - scan.spacing[axis]) * scan.axes[axis];
  }
  grid.origin = scan.origin + shift;
  return grid;
}

/// A program that ignores the scan's unit draws its masks with the same numbers, and no unit.
bool lacks_the_unit(const Input& mask, const Input& scan) {
  const double ratio = median(mask.volumes[0].grid.spacing) / median(scan.volumes[0].grid.spacing);
  return mask.units.are_millimetres() &&
         std::abs(std::log(ratio * scan.units.finest())) + 1 < std::abs(std::log(ratio));
}

}  // namespace

bool is_segmentation(const Source& source) {
  return has_ending(source.files[0], ".seg.nrrd") || source.fields.contains("Segment0_ID");
}

Scan mask_for(const Input& scan, const Input& mask, std::vector<std::string>& notices) {
  const Grid& grid = scan.volumes[0].grid;
  const Grid& target = scan.place.value_or(grid);
  Scan labels = union_of(mask.volumes);
  const Index3& size = labels.grid.size;
  if (size == grid.size && !(scan.place && mask.place)) {
    return {grid, labels.read};
  }
  if (lacks_the_unit(mask, scan)) {
    const double unit = scan.units.finest();
    labels.grid.origin = unit * labels.grid.origin;
    std::ranges::for_each(labels.grid.spacing, [&](double& step) { step *= unit; });
    notices.push_back("states no unit, so it is taken to be in the scan's, " + unit_name(unit));
  }
  if (!mask.place) {
    const auto stretched = stretched_over(target, labels.grid);
    require(stretched.has_value(), "has ", size[0], " x ", size[1], " x ", size[2],
            " voxels and no position, but the scan has ", grid.size[0], " x ", grid.size[1], " x ",
            grid.size[2], "; resample it to the scan's grid");
    labels.grid = *stretched;
  }
  const engine::PlacedMask placed = engine::place_mask(labels, target);
  if (!placed.notice.empty()) {
    notices.push_back(placed.notice);
  }
  return {grid, placed.mask.read};
}

}  // namespace orisco::io
