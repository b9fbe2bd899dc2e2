#include "render/mask_preview.h"

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "render/sheet.h"
#include "render/window.h"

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

std::string mask_preview_png(const Projections& input, const Scan& scan, const Scan& mask) {
  Projections covered(mask.grid);
  engine::for_each_plane(mask, [&](View<const float> plane) { covered.add(plane); });
  const Index3 planes = fullest_planes(mask);
  const Projections slices = slices_of(scan, planes, input.kind());
  const Projections cut = slices_of(mask, planes, covered.kind());

  const Interval window = scan_window(input);
  const Views plain(input, window);
  const Views tinted(input, window, {&covered, Overlay::Style::tint});
  const Views outlined(slices, scan_window(slices), {&cut, Overlay::Style::outline});
  const auto index = [&](int row) { return planes[outlined.sight(row).axis]; };
  return Sheet(
             {{"Input", plain.caption(), plain},
              {"Vessel mask", "In red, over the same projections", tinted},
              {"Its outline",
               text("In the slices with most of it: ", index(0), ", ", index(1), " and ", index(2)),
               outlined}})
      .canvas()
      .png();
}

}  // namespace orisco::render
