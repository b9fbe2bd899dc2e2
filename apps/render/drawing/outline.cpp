#include "render/drawing/outline.h"

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "render/drawing/window.h"

namespace orisco::render {
namespace {

/// For each axis, the plane across it with the most voxels of the mask; without any, the middle.
Index3 fullest_planes(const Scan& mask) {
  std::array<std::vector<std::ptrdiff_t>, 3> counts;
  for (int axis = 0; axis < 3; ++axis) {
    counts[axis].resize(mask.grid.size[axis]);
  }
  engine::for_each_plane(mask, [&](View<const float> plane) {
    engine::for_each_voxel(plane.box, [&](int x, int y, int z) {
      if (plane(x, y, z) > 0) {
        ++counts[0][x];
        ++counts[1][y];
        ++counts[2][z];
      }
    });
  });
  Index3 planes{};
  std::ranges::transform(counts, planes.begin(), [](const auto& along) {
    const auto most = std::ranges::max_element(along);
    return static_cast<int>(*most > 0 ? most - along.begin() : std::ssize(along) / 2);
  });
  return planes;
}

Projections slices_of(const Scan& image, const Index3& planes, Projections::Kind kind) {
  Projections slices(image.grid, kind);
  engine::Scratch memory;
  for (int axis = 0; axis < 3; ++axis) {
    Box box = image.grid.box();
    box.begin[axis] = planes[axis];
    box.end[axis] = planes[axis] + 1;
    const View<float> plane = memory.hold(box);
    image.read(plane);
    slices.add_slice(axis, plane);
  }
  return slices;
}

}  // namespace

Outline::Outline(const Scan& scan, const Scan& mask, Projections::Kind kind)
    : planes_(fullest_planes(mask)),
      slices_(slices_of(scan, planes_, kind)),
      cut_(slices_of(mask, planes_, Projections::Kind::maximum)),
      views_(slices_, scan_window(slices_), {&cut_, Overlay::Style::outline}) {}

Sheet::Column Outline::column(const std::string& title) const {
  const auto index = [&](int row) { return planes_[views_.sight(row).axis]; };
  return {title,
          text("In the slices with most of it: ", index(0), ", ", index(1), " and ", index(2)),
          views_};
}

}  // namespace orisco::render
