#include "orisco/phantom/body.h"

#include <cmath>

#include "orisco/engine/volume.h"

namespace orisco::phantom {
namespace {

constexpr double organ_hu = 100;
constexpr double lesion_hu = 300;
constexpr double fat_hu = -100;
constexpr double lung_hu = -900;
constexpr double rib_hu = 900;

/// The share of a voxel inside a surface, from how far inside its centre lies, in voxels.
double share(double depth) {
  return std::clamp(depth + 0.5, 0.0, 1.0);
}

}  // namespace

void put_in_body(Phantom& phantom, const Grid& grid, const Vector3& extent, Random& random) {
  const Vector3 half_axes{0.40 * extent.x, 0.38 * extent.y, 0.42 * extent.z};
  const double voxel = std::ranges::min(grid.spacing);
  const double rib_radius = 0.04 * extent.x;
  const double lesion_radius = random.uniform(0.04, 0.07) * extent.x;
  const Vector3 lesion = 0.4 * std::min(half_axes.y, half_axes.z) * random.direction();
  const double rib_phase = random.uniform(0, 1);

  std::size_t i = 0;
  engine::for_each_voxel(grid.box(), [&](int x, int y, int z) {
    const Vector3 p =
        Vector3{x * grid.spacing[0], y * grid.spacing[1], z * grid.spacing[2]} - 0.5 * extent;
    const Vector3 unit{p.x / half_axes.x, p.y / half_axes.y, p.z / half_axes.z};
    const double organ = share((1 - length(unit)) * half_axes.y / voxel);
    const double dense = share((lesion_radius - length(p - lesion)) / voxel);
    const double lung = share((p.z + 0.3 * p.x - 0.1 * extent.z) / voxel);
    // Slanted hoops that all but touch the organ.
    const double off_hoop = (std::hypot(unit.x, unit.y) - 1) * half_axes.y - rib_radius - voxel;
    const double off_level =
        std::remainder(p.z - 0.1 * p.y + 4 * rib_radius * rib_phase, 4 * rib_radius);
    const double rib = share((rib_radius - std::hypot(off_hoop, off_level)) / voxel);

    const double outside = std::lerp(std::lerp(fat_hu, lung_hu, lung), rib_hu, rib);
    const double inside = std::lerp(organ_hu + phantom.image[i], lesion_hu, dense);
    phantom.image[i] = static_cast<float>(std::lerp(outside, inside, organ));
    if (organ < 0.5 || dense >= 0.5) {
      phantom.truth[i] = 0;
      phantom.regions[i] = organ < 0.5 ? 0 : 1;
    }
    ++i;
  });
}

}  // namespace orisco::phantom
