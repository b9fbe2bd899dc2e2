#pragma once

#include <array>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::render {

/// A closed surface of triangles that are wound alike.
struct Mesh {
  std::vector<Vector3> points;
  std::vector<std::array<int, 3>> triangles;
};

/// Positive if the triangles are wound outward.
double volume_of(const Mesh& mesh);

void wind_outward(Mesh& mesh);

/// For each point, its unit normal; zero where all its triangles have collapsed.
std::vector<Vector3> normals_of(const Mesh& mesh);

/// For each point, the mean of its neighbours' values.
template <typename T>
std::vector<T> neighbour_means(const Mesh& mesh, const std::vector<T>& values) {
  std::vector<T> means(values.size());
  std::vector<int> counts(values.size());
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const int point = triangle[corner];
      means[point] = means[point] + values[triangle[(corner + 1) % 3]];
      ++counts[point];
    }
  }
  for (std::size_t i = 0; i < means.size(); ++i) {
    means[i] = (1.0 / counts[i]) * means[i];
  }
  return means;
}

/// Smooths away the steps of an outward-wound contour of unit voxels, and gives it their volume.
/// VTK's smoothing filters would shrink a vessel of one or two voxels to a thread.
void smooth(Mesh& mesh, double volume);

}  // namespace orisco::render
