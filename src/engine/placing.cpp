#include "orisco/engine/placing.h"

#include <cmath>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"

namespace orisco::engine {
namespace {

/// Finds the labels of a mask for the voxels of another grid.
struct NearestLabels {
  /// The mask's voxel that holds the centre of one of the grid's.
  Index3 nearest(int x, int y, int z) const {
    const Vector3 along =
        mask.grid.from_physical(grid.position({1.0 * x, 1.0 * y, 1.0 * z}) - mask.grid.origin);
    Index3 index{};
    for (int axis = 0; axis < 3; ++axis) {
      // Centres that lie on a face all go one way, whatever the rounding of the headers.
      const double rounded = std::floor(along[axis] / mask.grid.spacing[axis] + 0.501);
      index[axis] = static_cast<int>(std::clamp<double>(rounded, -1, mask.grid.size[axis]));
    }
    return index;
  }

  /// The mask's voxels that a box may need.
  Box source(const Box& box) const {
    const auto around = [&](int corner) {
      const auto end = [&](int axis) {
        return (corner >> axis & 1) == 0 ? box.begin[axis] : box.end[axis] - 1;
      };
      return shifted({{}, {1, 1, 1}}, nearest(end(0), end(1), end(2)));
    };
    Box needed = around(0);
    for (int corner = 1; corner < 8; ++corner) {
      needed = hull(needed, around(corner));
    }
    return intersection(needed, mask.grid.box());
  }

  void operator()(View<float> view) const {
    constexpr std::ptrdiff_t most_voxels = 1 << 18;
    Scratch scratch;
    for (std::vector<Box> boxes{view.box}; !boxes.empty();) {
      Box box = boxes.back();
      boxes.pop_back();
      if (source(box).count() > most_voxels) {
        const int axis = std::ranges::max(Index3{0, 1, 2}, {}, [&](int i) { return box.size(i); });
        boxes.push_back(box);
        box.begin[axis] = boxes.back().end[axis] = box.begin[axis] + box.size(axis) / 2;
        boxes.push_back(box);
        continue;
      }
      const View<float> labels = scratch.hold(source(box));
      if (!labels.box.empty()) {
        mask.read(labels);
      }
      for_each_voxel(box, [&](int x, int y, int z) {
        const Index3 at = nearest(x, y, z);
        view(x, y, z) =
            labels.box.contains(shifted({{}, {1, 1, 1}}, at)) ? labels(at[0], at[1], at[2]) : 0;
      });
    }
  }

  Scan mask;
  Grid grid;
};

bool coincide(const Grid& a, const Grid& b) {
  const Vector3 last{a.size[0] - 1.0, a.size[1] - 1.0, a.size[2] - 1.0};
  return a.size == b.size &&
         std::ranges::all_of(
             std::array<Vector3, 4>{{{}, {last.x, 0, 0}, {0, last.y, 0}, {0, 0, last.z}}},
             [&](const Vector3& corner) {
               return length(a.position(corner) - b.position(corner)) <=
                      0.1 * std::ranges::min(a.spacing);
             });
}

/// What an array gets that is saved without its geometry, in LPS or in RAS.
bool is_default(const Grid& grid) {
  return grid.spacing == Grid().spacing && length(grid.origin) == 0 &&
         std::abs(grid.axes[0].x) == 1 && grid.axes[1].y == grid.axes[0].x && grid.axes[2].z == 1;
}

}  // namespace

bool lies_within(const Vector3& point, const Grid& grid) {
  const Vector3 offset = grid.from_physical(point - grid.origin);
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
    const double index = std::round(offset[axis] / grid.spacing[axis]);
    return index >= 0 && index < grid.size[axis];
  });
}

Box voxel_at(const Vector3& point, const Grid& grid, const char* name) {
  require(lies_within(point, grid), "the ", name, " ", point.x, " ", point.y, " ", point.z,
          " lies outside the scan; positions are in LPS");
  const Vector3 offset = grid.from_physical(point - grid.origin);
  Index3 voxel{};
  for (int axis = 0; axis < 3; ++axis) {
    voxel[axis] = static_cast<int>(std::round(offset[axis] / grid.spacing[axis]));
  }
  return shifted({{}, {1, 1, 1}}, voxel);
}

PlacedMask place_mask(const Scan& mask, const Grid& grid) {
  if (coincide(grid, mask.grid)) {
    return {{grid, mask.read}, ""};
  }
  const NearestLabels labels{mask, grid};
  // A mask that was merely flipped covers the scan exactly, and may have any geometry.
  const auto centre = [](const Grid& g) {
    return g.position(0.5 * Vector3{g.size[0] - 1.0, g.size[1] - 1.0, g.size[2] - 1.0});
  };
  const bool is_concentric =
      length(centre(grid) - centre(mask.grid)) <= 0.1 * std::ranges::min(grid.spacing);
  if (mask.grid.size == grid.size && !is_concentric &&
      (is_default(mask.grid) || is_default(grid))) {
    return {{grid, mask.read},
            "has the scan's size, but one of the two has lost its geometry, so it applies voxel "
            "for voxel"};
  }
  require(!labels.source(grid.box()).empty(),
          "lies outside the scan; give the mask that was drawn on it");
  return {{grid, labels}, "is on another grid than the scan, and is placed by its geometry"};
}

}  // namespace orisco::engine
