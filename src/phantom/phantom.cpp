#include "orisco/phantom/phantom.h"

#include <algorithm>
#include <iterator>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/phantom/body.h"
#include "orisco/phantom/true_network.h"
#include "orisco/phantom/vessels.h"

namespace orisco::phantom {
namespace {

/// Each part draws from its own stream, so that adding one leaves the others as they were.
enum Stream : std::uint32_t {
  vessel_stream,
  blob_stream,
  plate_stream,
  edge_stream,
  noise_stream,
  body_stream
};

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

Vessels layout(const Settings& settings, const Grid& grid) {
  // In the order of the kinds.
  const auto make = std::array{
      tree, crossings, helix, tree, mesh, stenosis, aneurysm}[static_cast<int>(settings.kind)];
  Random random(settings.seed, vessel_stream);
  return make(extent_of(grid), radii_of(settings, grid), random);
}

/// Gives the label to the voxels of the truth that the shapes cover.
void label(const std::vector<Segment>& shapes, float value, const Grid& grid, Phantom& phantom) {
  const engine::Volume<float> coverage(grid.box());
  std::ranges::fill(coverage, 0);
  for (const Segment& shape : shapes) {
    draw(shape, grid, coverage);
  }
  for (std::size_t i = 0; i < phantom.truth.size(); ++i) {
    phantom.regions[i] =
        coverage.data[i] >= 0.5F && phantom.truth[i] != 0 ? value : phantom.regions[i];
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
  require(std::isfinite(settings.contrast.value_or(0)), "the contrast must be a finite number");
  require_not_negative("noise", settings.noise.value_or(0));
  require(std::min({settings.blobs, settings.plates, settings.edges}) >= 0,
          "the counts of blobs, plates and edges must not be negative");
}

Phantom generate(const Settings& settings, const Grid& grid) {
  check(settings, grid);
  const bool is_ct = settings.kind == Kind::ct;
  const std::size_t count = grid.box().count();
  Phantom phantom{std::vector<float>(count), std::vector<float>(count),
                  std::vector<float>(count, 1)};
  const View<float> image{phantom.image.data(), grid.box()};
  const Vessels vessels = layout(settings, grid);
  for (const Segment& segment : vessels.segments) {
    draw(segment, grid, image);
  }
  std::ranges::transform(image, phantom.truth.begin(), [](float share) { return share >= 0.5F; });
  const Interval radii = radii_of(settings, grid);
  std::vector<Segment> thinnest;
  std::ranges::copy_if(vessels.segments, std::back_inserter(thinnest),
                       [&](const Segment& segment) { return segment.radius < 1.2 * radii.low; });
  label(thinnest, 2, grid, phantom);
  label(vessels.junctions, 3, grid, phantom);

  draw_clutter(settings, grid, image);
  add_organs(settings, grid, image);
  const auto contrast = static_cast<float>(settings.contrast.value_or(is_ct ? 45 : 100));
  std::ranges::transform(image, image.begin(),
                         [contrast](float share) { return contrast * share; });
  if (is_ct) {
    Random random(settings.seed, body_stream);
    put_in_body(phantom, grid, extent_of(grid), random);
  }
  Random random(settings.seed, noise_stream);
  const double noise = settings.noise.value_or(is_ct ? 15 : 0);
  for (float& value : image) {
    value += static_cast<float>(noise * random.normal());
  }
  return phantom;
}

Network true_network(const Settings& settings, const Grid& grid) {
  check(settings, grid);
  return network_of(layout(settings, grid).segments, grid);
}

}  // namespace orisco::phantom
