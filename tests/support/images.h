#pragma once

#include <functional>
#include <vector>

#include "orisco/engine/scan.h"

namespace orisco::test {

struct Image {
  explicit Image(const Grid& image_grid, float value = 0)
      : grid(image_grid), voxels(grid.box().count(), value) {}

  View<float> view() { return {voxels.data(), grid.box()}; }
  float operator()(int x, int y, int z) const {
    return View<const float>{voxels.data(), grid.box()}(x, y, z);
  }
  float centre() const { return (*this)(grid.size[0] / 2, grid.size[1] / 2, grid.size[2] / 2); }
  Scan scan() const { return scan_of(grid, voxels.data()); }
  /// Copies pieces into this image.
  std::function<void(View<const float>)> writer() {
    return [this](View<const float> piece) { copy(piece, view(), piece.box); };
  }

  Grid grid;
  std::vector<float> voxels;
};

/// A function of the physical offset from the central voxel.
Image sampled(const Grid& grid, const std::function<double(const Vector3&)>& function);

/// Says whether an offset from the central voxel is inside.
using Shape = std::function<bool(const Vector3&)>;

Shape tube(const Vector3& direction, double radius);
/// A tube that starts at the centre, with a round end.
Shape branch(const Vector3& direction, double radius);
Shape any_of(std::vector<Shape> shapes);

/// 100 times the share of each voxel that the shape covers.
Image drawn(const Grid& grid, const Shape& shape);

Image with_noise(Image image, double deviation, unsigned seed = 1);
Image mapped(Image image, const std::function<float(float)>& function);

/// Axes that lie along none of the physical ones.
Grid oblique(Grid grid);

/// The largest magnitude.
double peak(const Image& image);
double largest_difference(const Image& a, const Image& b);
double rms_difference(const Image& a, const Image& b);

}  // namespace orisco::test
