#include "render/meshes/mesh.h"

#include <algorithm>

namespace orisco::render {
namespace {

/// The triangle's normal, as long as its area.
Vector3 area_of(const Mesh& mesh, const std::array<int, 3>& triangle) {
  const Vector3& first = mesh.points[triangle[0]];
  return 0.5 * cross(mesh.points[triangle[1]] - first, mesh.points[triangle[2]] - first);
}

Vector3 within(const Vector3& point, const Vector3& anchor, double reach) {
  const double distance = length(point - anchor);
  return distance > reach ? anchor + (reach / distance) * (point - anchor) : point;
}

}  // namespace

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    volume += dot(mesh.points[triangle[0]] - mesh.points[0], area_of(mesh, triangle)) / 3;
  }
  return volume;
}

void wind_outward(Mesh& mesh) {
  if (volume_of(mesh) < 0) {
    for (std::array<int, 3>& triangle : mesh.triangles) {
      std::swap(triangle[1], triangle[2]);
    }
  }
}

std::vector<Vector3> normals_of(const Mesh& mesh) {
  std::vector<Vector3> normals(mesh.points.size());
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    const Vector3 area = area_of(mesh, triangle);
    for (const int point : triangle) {
      normals[point] = normals[point] + area;
    }
  }
  for (Vector3& normal : normals) {
    normal = length(normal) > 0 ? normalized(normal) : normal;
  }
  return normals;
}

void smooth(Mesh& mesh, double volume) {
  constexpr int rounds = 24;
  constexpr double pace = 0.6;
  constexpr double reach = 0.5;
  const std::vector<Vector3> anchors = mesh.points;
  std::vector<double> rises(anchors.size());
  for (int round = 0; round < rounds; ++round) {
    // A point moves towards its neighbours, less the shrinking that it shares with them.
    const std::vector<Vector3> normals = normals_of(mesh);
    const std::vector<Vector3> means = neighbour_means(mesh, mesh.points);
    for (std::size_t i = 0; i < anchors.size(); ++i) {
      rises[i] = dot(means[i] - mesh.points[i], normals[i]);
    }
    const std::vector<double> shared = neighbour_means(mesh, rises);
    for (std::size_t i = 0; i < anchors.size(); ++i) {
      const Vector3 step = means[i] - mesh.points[i] - shared[i] * normals[i];
      mesh.points[i] = within(mesh.points[i] + pace * step, anchors[i], reach);
    }
  }

  // A contour cuts the corners of the voxels, which costs the thinnest vessel half its volume.
  double area = 0;
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    area += length(area_of(mesh, triangle));
  }
  const double offset = std::clamp((volume - volume_of(mesh)) / area, -0.2, 0.2);
  const std::vector<Vector3> normals = normals_of(mesh);
  for (std::size_t i = 0; i < anchors.size(); ++i) {
    mesh.points[i] = mesh.points[i] + offset * normals[i];
  }
}

}  // namespace orisco::render
