#include "orisco/phantom/phantom.h"

#include <algorithm>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/phantom/vessels.h"

namespace orisco::phantom {
namespace {

/// Each part draws from its own stream, so that adding one leaves the others as they were.
enum Stream : std::uint32_t { vessel_stream, blob_stream, plate_stream, edge_stream, noise_stream };

Interval radii_of(const Settings& settings, const Grid& grid) {
  const double voxel = median(grid.spacing);
  const double high =
      settings.max_radius.value_or(std::max(5 * voxel, settings.min_radius.value_or(0)));
  return {settings.min_radius.value_or(std::min(1.2 * voxel, high)), high};
}

Vector3 extent_of(const Grid& grid) {
  return {(grid.size[0] - 1) * grid.spacing[0], (grid.size[1] - 1) * grid.spacing[1],
          (grid.size[2] - 1) * grid.spacing[2]};
}

void draw_vessels(const Settings& settings, const Grid& grid, View<float> coverage) {
  const auto layout =
      settings.kind == Kind::tree ? tree : (settings.kind == Kind::crossing ? crossings : helix);
  Random random(settings.seed, vessel_stream);
  for (const Segment& segment : layout(extent_of(grid), radii_of(settings, grid), random)) {
    draw(segment, grid, coverage);
  }
}

void draw_clutter(const Settings& settings, const Grid& grid, View<float> coverage) {
  const Vector3 extent = extent_of(grid);
  const Interval radii = radii_of(settings, grid);
  Random random(settings.seed, blob_stream);
  for (int i = 0; i < settings.blobs; ++i) {
    const double radius = 1.5 * random.uniform(radii.low, radii.high);
    draw(Slab{random.point(extent), radius, {0, 0, 1}, radius}, grid, coverage);
  }
  random = Random(settings.seed, plate_stream);
  for (int i = 0; i < settings.plates; ++i) {
    draw(Slab{random.point(extent), random.uniform(4, 7) * radii.high, random.direction(),
              random.uniform(radii.low, (radii.low + radii.high) / 2)},
         grid, coverage);
  }
}

/// Organs lie behind all else, and add to it.
void add_organs(const Settings& settings, const Grid& grid, View<float> image) {
  const Vector3 extent = extent_of(grid);
  Random random(settings.seed, edge_stream);
  for (int i = 0; i < settings.edges; ++i) {
    const engine::Volume<float> organ(grid.box());
    std::ranges::fill(organ, 0);
    const double radius = random.uniform(0.3, 0.6) * length(extent);
    const Vector3 on_edge = 0.2 * extent + random.point(0.6 * extent);
    draw(Slab{on_edge + radius * random.direction(), radius, {0, 0, 1}, radius}, grid, organ);
    std::transform(image.begin(), image.end(), organ.begin(), image.begin(),
                   [](float value, float share) { return value + share / 2; });
  }
}

}  // namespace

void check(const Settings& settings, const Grid& grid) {
  check_grid(grid);
  const Interval radii = radii_of(settings, grid);
  require_positive("minimum radius", radii.low);
  require_positive("maximum radius", radii.high);
  require(radii.low <= radii.high, "the minimum radius ", radii.low,
          " is above the maximum radius ", radii.high);
  require(std::isfinite(settings.contrast), "the contrast must be a finite number");
  require_not_negative("noise", settings.noise);
  require(std::min({settings.blobs, settings.plates, settings.edges}) >= 0,
          "the counts of blobs, plates and edges must not be negative");
}

void generate(const Settings& settings, const Grid& grid, View<float> image,
              View<std::uint8_t> truth) {
  check(settings, grid);
  std::ranges::fill(image, 0);
  draw_vessels(settings, grid, image);
  std::ranges::transform(image, truth.begin(), [](float share) { return share >= 0.5F; });
  draw_clutter(settings, grid, image);
  add_organs(settings, grid, image);
  Random random(settings.seed, noise_stream);
  for (float& value : image) {
    value = static_cast<float>(settings.contrast * value + settings.noise * random.normal());
  }
}

}  // namespace orisco::phantom
