#pragma once

#include <cstdint>
#include <span>

#include "orisco/engine/grid.h"
#include "render/drawing/canvas.h"
#include "render/meshes/mesh_file.h"

namespace orisco::render {

/// How much some text covers each pixel, from 0 to 255. The box is measured from the text's anchor,
/// with y up.
struct Letters {
  Box box;
  std::vector<std::uint8_t> cover;
};

/// What VTK does for the pictures and the meshes. The plug-in in vtk/ holds it.
struct Toolkit {
  /// The surface halfway between voxels of 0 and of 1, in index coordinates.
  Mesh (*contour)(View<const std::uint8_t> mask);
  Mesh (*unit_sphere)();
  /// Replaces each right-hand side by its solution.
  void (*solve)(std::vector<std::vector<double>> matrix, std::span<std::vector<double>> sides);
  /// As vtp_of().
  std::string (*vtp)(const Mesh& mesh, const std::vector<Vector3>& normals,
                     const PointValues& scalars, const std::vector<Vector3>& colours);

  /// As Raster, but only for places among the samples.
  std::function<Vector3(double, double)> (*interpolator)(int width, int height,
                                                         std::span<const float> samples,
                                                         bool cubic);
  /// Of one line of ASCII, in pixels.
  int (*text_width)(const std::string& text, const Font& font);
  Letters (*letters)(const std::string& text, const Font& font);
  /// From red, green and blue of each pixel. The first row is the lowest.
  std::string (*png)(int width, int height, std::span<const std::uint8_t> pixels);
};

/// Throws std::runtime_error if the plug-in does not load.
const Toolkit& toolkit();

}  // namespace orisco::render
