#include "render/drawing/projections.h"

#include <cmath>
#include <limits>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"

namespace orisco::render {
namespace {

Box flattened(const Grid& grid, int axis) {
  Box box = grid.box();
  box.end[axis] = 1;
  return box;
}

std::array<std::uint8_t, 3> magnitudes(const std::array<float, 3>& direction) {
  std::array<std::uint8_t, 3> bytes{};
  std::ranges::transform(direction, bytes.begin(), [](float component) {
    return static_cast<std::uint8_t>(255 * std::min(1.0F, std::abs(component)));
  });
  return bytes;
}

/// Ties go by the direction, so that the order of the pieces does not matter.
void keep_extreme(Projections::Pixel& kept, const Projections::Pixel& pixel, float sign) {
  if (std::isnan(kept.value) || sign * pixel.value > sign * kept.value ||
      (pixel.value == kept.value && pixel.direction > kept.direction)) {
    kept = pixel;
  }
}

}  // namespace

Projections::Projections(const Grid& grid, Kind kind) : image_(grid), grid_(grid), kind_(kind) {
  double longest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    require(grid.size[axis] > 0, "the image has no voxels");
    require_positive("spacing", grid.spacing[axis]);
    longest = std::max(longest, grid.size[axis] * grid.spacing[axis]);
  }
  // Joining by the extreme keeps thin vessels, which shrinking the picture would fade.
  for (int axis = 0; axis < 3; ++axis) {
    const double per_pixel = std::round(longest / shown_pixels / grid.spacing[axis]);
    joined_[axis] = static_cast<int>(std::clamp<double>(per_pixel, 1, grid.size[axis]));
    grid_.size[axis] = (grid.size[axis] - 1) / joined_[axis] + 1;
    grid_.spacing[axis] *= joined_[axis];
  }
  grid_.origin = grid.position(0.5 * Vector3{joined_[0] - 1.0, joined_[1] - 1.0, joined_[2] - 1.0});
  for (int axis = 0; axis < 3; ++axis) {
    pixels_[axis].assign(flattened(grid_, axis).count(),
                         {std::numeric_limits<float>::quiet_NaN(), {}});
  }
}

void Projections::add(View<const float> values, View<const std::array<float, 3>> directions) {
  const Box& box = values.box;
  require(image_.box().contains(box), "the piece lies outside the image");
  require(!directions || directions.box.contains(box), "the directions do not cover the piece");
  has_directions_ = has_directions_ || directions;
  const float sign = kind_ == Kind::maximum ? 1 : -1;
  const auto plane = [&](int axis) {
    return View<Pixel>{pixels_[axis].data(), flattened(grid_, axis)};
  };
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      Pixel& along_x = plane(0)(0, y / joined_[1], z / joined_[2]);
      Pixel* along_y = &plane(1)(0, 0, z / joined_[2]);
      Pixel* along_z = &plane(2)(0, y / joined_[1], 0);
      for (int x = box.begin[0]; x < box.end[0]; ++x) {
        Pixel pixel{values(x, y, z), {}};
        if (!std::isfinite(pixel.value)) {
          continue;
        }
        if (directions) {
          pixel.direction = magnitudes(directions(x, y, z));
        }
        const int column = x / joined_[0];
        keep_extreme(along_x, pixel, sign);
        keep_extreme(along_y[column], pixel, sign);
        keep_extreme(along_z[column], pixel, sign);
      }
    }
  }
}

void Projections::add_slice(int axis, View<const float> plane) {
  require(image_.box().contains(plane.box), "the slice lies outside the image");
  const View<Pixel> kept{pixels_[axis].data(), flattened(grid_, axis)};
  engine::for_each_voxel(plane.box, [&](int x, int y, int z) {
    Index3 at{x / joined_[0], y / joined_[1], z / joined_[2]};
    at[axis] = 0;
    if (std::isfinite(plane(x, y, z))) {
      keep_extreme(kept(at[0], at[1], at[2]), {plane(x, y, z), {}},
                   kind_ == Kind::maximum ? 1 : -1);
    }
  });
}

View<const Projections::Pixel> Projections::along(int axis) const {
  return {pixels_[axis].data(), flattened(grid_, axis)};
}

}  // namespace orisco::render
