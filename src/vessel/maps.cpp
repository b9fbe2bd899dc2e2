#include "orisco/vessel/maps.h"

#include "orisco/vessel/settings.h"

namespace orisco::vessel {
namespace {

Direction in_physical_space(const Direction& direction, const Grid& grid) {
  // A tile that was flat has no direction, yet may get a trace of vesselness from other scales.
  const Vector3 along = direction == Direction{}
                            ? Vector3{0, 0, 1}
                            : Vector3{direction[0], direction[1], direction[2]};
  Vector3 n = normalized(grid.to_physical(along));
  if (std::max({n.x, n.y, n.z}) < -std::min({n.x, n.y, n.z})) {
    n = -1 * n;
  }
  return {static_cast<float>(n.x), static_cast<float>(n.y), static_cast<float>(n.z)};
}

}  // namespace

MapWriter::MapWriter(const VesselnessOutput& output, const Grid& grid,
                     std::optional<double> contrast)
    : output_(output), grid_(grid), contrast_(contrast) {}

std::size_t MapWriter::bytes(const VesselnessOutput& output, const Box& slab) {
  const std::size_t maps =
      1 + (output.radius ? 1 : 0) + (output.direction ? 3 : 0) + (output.probability ? 1 : 0);
  return maps * engine::bytes_of(slab);
}

Maps MapWriter::hold(const Box& slab) {
  if (output_.direction && direction_.box.count() < slab.count()) {
    direction_ = {};
    direction_ = engine::Volume<Direction>(slab);
  }
  return {vesselness_.hold(slab),
          output_.radius ? radius_.hold(slab) : View<float>{},
          {direction_.data, slab},
          output_.probability ? probability_.hold(slab) : View<float>{}};
}

void MapWriter::finish(const Maps& maps, engine::Scheduler& scheduler) const {
  scheduler.run_planes(maps.vesselness.box, [&](int z, int /*thread*/) { finish_plane(maps, z); });
}

void MapWriter::hand_over(const Maps& maps) const {
  output_.write({maps.vesselness, maps.radius, maps.direction, maps.probability});
}

void MapWriter::finish_plane(const Maps& maps, int z) const {
  const View<float> plane = engine::plane_of(maps.vesselness, z);
  if (maps.radius) {
    const View<float> radii = engine::plane_of(maps.radius, z);
    std::ranges::transform(plane, radii, radii.begin(),
                           [](float value, float radius) { return value > 0 ? radius : 0; });
  }
  if (maps.direction) {
    const View<Direction> directions = engine::plane_of(maps.direction, z);
    std::ranges::transform(plane, directions, directions.begin(),
                           [&](float value, const Direction& n) {
                             return value > 0 ? in_physical_space(n, grid_) : Direction{};
                           });
  }
  if (contrast_) {
    std::ranges::transform(plane, plane.begin(),
                           [&](float value) { return share_of(*contrast_, value); });
  }
}

}  // namespace orisco::vessel
