#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "orisco/engine/grid.h"

namespace orisco::render {

/// The brightest or darkest voxel on each line along each of an image's index axes.
class Projections {
 public:
  enum class Kind { maximum, minimum };

  struct Pixel {
    /// NaN where no finite voxel was seen.
    float value;
    /// The magnitudes, up to 255, of that voxel's direction along L, P and S.
    std::array<std::uint8_t, 3> direction;
  };

  explicit Projections(const Grid& grid, Kind kind = Kind::maximum);

  /// Takes in a piece of the image, and for colour its unit directions in LPS on the same box.
  /// The order of the pieces does not matter. Voxels that are not finite are ignored.
  void add(View<const float> values, View<const std::array<float, 3>> directions = {});

  /// Takes in a plane across an axis, for the view along that axis alone.
  void add_slice(int axis, View<const float> plane);

  /// The image's grid, with neighbours joined along axes that have more voxels than can be shown.
  const Grid& grid() const { return grid_; }
  Kind kind() const { return kind_; }
  bool has_directions() const { return has_directions_; }

  /// The projection along an index axis: the box of grid(), with one voxel along that axis.
  View<const Pixel> along(int axis) const;

  /// The pixels that a preview has for the longest side of an image.
  static constexpr int shown_pixels = 520;
  /// The most memory that two projections and their preview take, whatever the image's size.
  static constexpr std::size_t preview_memory = std::size_t{64} << 20U;

 private:
  Grid image_;
  Grid grid_;
  Index3 joined_{};
  Kind kind_;
  bool has_directions_ = false;
  std::array<std::vector<Pixel>, 3> pixels_;
};

}  // namespace orisco::render
