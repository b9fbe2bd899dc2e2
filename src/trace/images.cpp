#include <memory>
#include <numbers>

#include "orisco/engine/resample/between.h"
#include "orisco/engine/volume.h"
#include "orisco/trace/lumen.h"

namespace orisco {
namespace {

double widest_radius(const Lumen::Section& section) {
  return std::ranges::max(section.radii);
}

bool is_within_wall(const Lumen::Section& section, const Vector3& offset) {
  const double u = dot(offset, section.axes[0]);
  const double v = dot(offset, section.axes[1]);
  const double place = Lumen::wall_points * (std::atan2(v, u) / (2 * std::numbers::pi) + 1);
  const auto before = static_cast<int>(place);
  return std::hypot(u, v) < std::lerp(section.radii[before % Lumen::wall_points],
                                      section.radii[(before + 1) % Lumen::wall_points],
                                      place - before);
}

/// Marks the voxels that are nearer to a section's plane than to those of its neighbours.
void draw_section(const Lumen& lumen, std::size_t index, const Grid& grid, View<float> mask) {
  // In voxels. On the outside of a bend, the planes are further apart than the centres.
  constexpr double half_thickness = 1.5;
  const engine::Lattice lattice(grid);
  const Lumen::Section& section = lumen.sections[index];
  const Vector3 centre = lattice.from_physical(section.centre, grid);
  const double radius = widest_radius(section) / lattice.unit;
  if (intersection(lattice.box_around(centre, radius + half_thickness), mask.box).empty()) {
    return;
  }
  const auto height_over = [](const Lumen::Section& other, const Vector3& point) {
    return dot(point - other.centre, cross(other.axes[0], other.axes[1]));
  };
  const auto mark = [&](const Index3& voxel, const engine::DiscPlace& place) {
    const Vector3 point = section.centre + lattice.unit * grid.to_physical(place.offset);
    const double height = height_over(section, point);
    const bool has_neighbour = height < 0 ? index > 0 : index + 1 < lumen.sections.size();
    if (has_neighbour && engine::holds(mask.box, voxel) &&
        std::abs(height) <=
            std::abs(height_over(lumen.sections[height < 0 ? index - 1 : index + 1], point)) &&
        is_within_wall(section, point - section.centre)) {
      std::apply(mask, voxel) = 1;
    }
  };
  const Vector3 onwards = grid.from_physical(cross(section.axes[0], section.axes[1]));
  lattice.for_each_in_disc(centre, onwards, radius, half_thickness, mark);
}

}  // namespace

Scan mask_of(const Lumen& lumen, const Grid& grid) {
  return {grid, [kept = std::make_shared<const Lumen>(lumen), grid](View<float> view) {
            std::ranges::fill(view, 0);
            for (std::size_t index = 0; index < kept->sections.size(); ++index) {
              draw_section(*kept, index, grid, view);
            }
          }};
}

Scan straightened(const Lumen& lumen, const Scan& scan) {
  // In the widest radius, and in voxels on top.
  constexpr double half_width_in_radii = 1.8;
  constexpr int surroundings = 8;
  const engine::Lattice lattice(scan.grid);
  const int count = static_cast<int>(lumen.sections.size());
  const double widest = widest_radius(std::ranges::max(lumen.sections, {}, widest_radius));
  const int half = static_cast<int>(half_width_in_radii * widest / lattice.unit) + surroundings;
  const Grid grid{
      .size = {2 * half + 1, 2 * half + 1, count},
      .spacing = {lattice.unit, lattice.unit, lumen.sections.back().distance / (count - 1)},
      .origin = -half * lattice.unit * Vector3{1, 1, 0}};
  const auto read = [=, sections = lumen.sections](View<float> view) {
    engine::Scratch memory;
    for (int z = view.box.begin[2]; z < view.box.end[2]; ++z) {
      const Vector3 centre = lattice.from_physical(sections[z].centre, scan.grid);
      const Vector3 first = scan.grid.from_physical(sections[z].axes[0]);
      const Vector3 second = scan.grid.from_physical(sections[z].axes[1]);
      const View<float> near =
          memory.hold(lattice.box_around(lattice.clamped(centre), std::numbers::sqrt2 * half + 1));
      scan.read(near);
      engine::for_each_voxel(engine::plane_of(view.box, z), [&](int x, int y, int /*z*/) {
        const Vector3 at = centre + (x - half) * first + (y - half) * second;
        view(x, y, z) = engine::holds(near.box, lattice.nearest(at))
                            ? static_cast<float>(engine::value_between(near, lattice, at))
                            : NAN;
      });
    }
  };
  return {grid, read};
}

}  // namespace orisco
