#include "render/meshes/tube.h"

#include <algorithm>

#include "render/meshes/mesh_file.h"

namespace orisco::render {
namespace {

/// A radius, cut short of where a neighbour's plane would cross it on the inside of a tight bend.
double uncrossed_radius(const Lumen& lumen, std::size_t index, int wall_point) {
  constexpr double nearest_share = 0.9;
  const Lumen::Section& own = lumen.sections[index];
  double radius = own.radii[wall_point];
  for (const std::size_t other : {index - 1, index + 1}) {
    if (other < lumen.sections.size()) {
      const Lumen::Section& neighbour = lumen.sections[other];
      const Vector3 normal = cross(neighbour.axes[0], neighbour.axes[1]);
      const double crossing =
          dot(neighbour.centre - own.centre, normal) / dot(own.towards(wall_point), normal);
      radius = crossing > 0 ? std::min(radius, nearest_share * crossing) : radius;
    }
  }
  return radius;
}

}  // namespace

std::string surface_file(const Lumen& lumen, SurfaceFormat format) {
  constexpr int ring = Lumen::wall_points;
  const auto is_open = [&](std::size_t index) {
    return index < lumen.sections.size() &&
           lumen.sections[index].finding != Lumen::Finding::no_lumen;
  };
  Mesh mesh;
  PointValues radii{"Radius", {}};
  for (std::size_t index = 0; index < lumen.sections.size(); ++index) {
    if (!is_open(index) || !(is_open(index - 1) || is_open(index + 1))) {
      continue;
    }
    const Lumen::Section& section = lumen.sections[index];
    const int first = static_cast<int>(mesh.points.size());
    for (int i = 0; i < ring; ++i) {
      mesh.points.push_back(section.centre +
                            uncrossed_radius(lumen, index, i) * section.towards(i));
      radii.values.push_back(section.diameter() / 2);
      if (const int next = first + (i + 1) % ring; is_open(index - 1)) {
        mesh.triangles.push_back({first + i - ring, next - ring, next});
        mesh.triangles.push_back({first + i - ring, next, first + i});
      }
    }
  }
  if (format == SurfaceFormat::vtp) {
    return vtp_of(mesh, radii);
  }
  return format == SurfaceFormat::stl ? stl_of(mesh) : ply_of(mesh);
}

}  // namespace orisco::render
