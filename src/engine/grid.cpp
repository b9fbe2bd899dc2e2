#include "orisco/engine/grid.h"

#include "orisco/numeric/require.h"

namespace orisco {

void check_grid(const Grid& grid) {
  constexpr int max_size = 1 << 18;
  constexpr double max_anisotropy = 1000;
  for (int axis = 0; axis < 3; ++axis) {
    require(grid.size[axis] >= 2, "the image has ", grid.size[0], " x ", grid.size[1], " x ",
            grid.size[2], " voxels, but a volume needs at least 2 along each axis");
    require(grid.size[axis] <= max_size, "the image has ", grid.size[axis],
            " voxels along one axis, but the limit is ", max_size);
    require_positive("spacing", grid.spacing[axis]);
  }
  const auto [finest, coarsest] = std::ranges::minmax(grid.spacing);
  require(coarsest <= max_anisotropy * finest, "the spacings ", finest, " and ", coarsest,
          " differ by more than the limit of a factor ", max_anisotropy);
}

void check_within(const Grid& grid, const Box& box) {
  require(!box.empty() && grid.box().contains(box), "the region must lie within the image");
}

void check_same_grid(const Grid& grid, const Grid& other, const char* name) {
  require(other.size == grid.size, name, " has ", other.size[0], " x ", other.size[1], " x ",
          other.size[2], " voxels, but the scan has ", grid.size[0], " x ", grid.size[1], " x ",
          grid.size[2], "; resample it to the scan's grid");
  const double x = grid.size[0] - 1;
  const double y = grid.size[1] - 1;
  const double z = grid.size[2] - 1;
  for (const Vector3& corner : {Vector3{}, {x, 0, 0}, {0, y, 0}, {0, 0, z}}) {
    require(length(other.position(corner) - grid.position(corner)) <=
                0.1 * std::ranges::min(grid.spacing),
            name, " has another spacing, origin or orientation than the scan; ",
            "resample it to the scan's grid");
  }
}

Box box_around(const Grid& grid, const Vector3& centre, const Vector3& half_size) {
  require(std::isfinite(length(centre)), "the centre of the region must be finite");
  const Vector3 middle = grid.from_physical(centre - grid.origin);
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    double half = 0;
    for (int i = 0; i < 3; ++i) {
      require_positive("half size of the region", half_size[i]);
      half += half_size[i] * std::abs(grid.axes[axis][i]);
    }
    const auto index = [&](double position) {
      return static_cast<int>(std::clamp<double>(std::round(position), 0, grid.size[axis]));
    };
    box.begin[axis] = index((middle[axis] - half) / grid.spacing[axis]);
    box.end[axis] = index((middle[axis] + half) / grid.spacing[axis] + 1);
  }
  require(!box.empty(), "the region lies outside the scan; positions are in LPS");
  return box;
}

}  // namespace orisco
