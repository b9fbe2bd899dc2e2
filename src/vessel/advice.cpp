#include "orisco/vessel/advice.h"

#include <cmath>

#include "orisco/engine/volume.h"
#include "orisco/numeric/statistics.h"

namespace orisco::vessel {
namespace {

/// Of a mask's width: in median spacings, and as a share of its length.
constexpr double widest_tube = 40;
constexpr double stoutest_tube = 0.2;
/// A tree fills less of its box than this. A folded cortex is as thin, but fills more.
constexpr double densest_tree = 0.12;

/// The voxels of a mask, their box, and how often lines along each axis enter it.
struct Tally {
  void add(View<const float> planes, int z) {
    const auto is_in = [&](int x, int y, int plane) {
      return x >= 0 && y >= 0 && plane >= 0 && std::abs(planes(x, y, plane)) > 0;
    };
    engine::for_each_voxel(engine::plane_of(planes.box, z), [&](int x, int y, int /*z*/) {
      if (is_in(x, y, z)) {
        const Box voxel = shifted({{}, {1, 1, 1}}, {x, y, z});
        extent = voxels++ == 0 ? voxel : hull(extent, voxel);
        entries[0] += is_in(x - 1, y, z) ? 0 : 1;
        entries[1] += is_in(x, y - 1, z) ? 0 : 1;
        entries[2] += is_in(x, y, z - 1) ? 0 : 1;
      }
    });
  }

  double voxels = 0;
  std::array<double, 3> entries{};
  Box extent;
};

}  // namespace

MaskShape shape_of_mask(const Scan& mask) {
  const Box all = mask.grid.box();
  engine::Window planes(engine::planes_of(all, 0, 2).count());
  Tally tally;
  for (int z = 0; z < all.end[2]; ++z) {
    mask.read(planes.slide_to(engine::planes_of(all, std::max(z - 1, 0), z + 1)));
    tally.add(planes, z);
  }
  if (tally.voxels == 0) {
    return MaskShape::empty;
  }
  std::array<double, 3> chords{};
  std::array<double, 3> sides{};
  for (int axis = 0; axis < 3; ++axis) {
    chords[axis] = mask.grid.spacing[axis] * tally.voxels / tally.entries[axis];
    sides[axis] = mask.grid.spacing[axis] * tally.extent.size(axis);
  }
  // A layer has one short chord, and a tube two.
  const double longest = std::ranges::max(sides);
  const bool is_thin =
      median(chords) < std::min(widest_tube * median(mask.grid.spacing), stoutest_tube * longest);
  const bool is_sparse = tally.voxels < densest_tree * static_cast<double>(tally.extent.count()) ||
                         median(sides) < stoutest_tube * longest;
  return is_thin && is_sparse ? MaskShape::tubes : MaskShape::roomy;
}

}  // namespace orisco::vessel
