#include "orisco/vessel/combiner.h"

#include <algorithm>

#include "orisco/engine/preparation.h"

namespace orisco::vessel {
namespace {

using engine::Volume;

/// Capping the tube measure by the band restores a vessel's true width, and removes the rays that
/// a long wavelet throws past bright structures.
float response(float band, float tube) {
  return band > 0 ? std::min(tube, band) : band;
}

float response(const ScaleMaps& piece, int x, int y, int z) {
  return response(piece.band(x, y, z), piece.tube(x, y, z));
}

Direction in_physical_space(const Direction& direction, const Grid& grid) {
  Vector3 n = normalized(grid.to_physical({direction[0], direction[1], direction[2]}));
  if (std::max({n.x, n.y, n.z}) < -std::min({n.x, n.y, n.z})) {
    n = -1 * n;
  }
  return {static_cast<float>(n.x), static_cast<float>(n.y), static_cast<float>(n.z)};
}

template <typename T>
Volume<float> state_for(View<T> map) {
  return map ? Volume<float>(map.box) : Volume<float>();
}

}  // namespace

Combiner::Combiner(const VesselnessMaps& maps, const Ladder& ladder)
    : maps_(maps),
      ladder_(ladder),
      previous_(state_for(maps.radius)),
      best_pair_(state_for(maps.radius)),
      best_(state_for(maps.direction)) {}

void Combiner::add(int rung, const ScaleMaps& piece) const {
  const Box box = intersection(piece.band.box, maps_.vesselness.box);
  const auto weight = static_cast<float>(ladder_.rungs()[rung].weight);
  const int width = box.size(0);
  engine::for_each_row(box, [&](int y, int z) {
    const float* band = &piece.band(box.begin[0], y, z);
    const float* tube = &piece.tube(box.begin[0], y, z);
    float* sum = &maps_.vesselness(box.begin[0], y, z);
    if (rung == 0) {
      std::fill_n(sum, width, 0);
    }
    for (int x = 0; x < width; ++x) {
      sum[x] += weight * response(band[x], tube[x]);
    }
  });
  if (maps_.radius) {
    track_radius(rung, piece, box);
  }
  if (maps_.direction) {
    track_direction(rung, piece, box);
  }
}

void Combiner::track_radius(int rung, const ScaleMaps& piece, const Box& box) const {
  engine::for_each_voxel(box, [&](int x, int y, int z) {
    const float current = response(piece, x, y, z);
    float& previous = previous_(x, y, z);
    if (rung == 0) {
      maps_.radius(x, y, z) = static_cast<float>(ladder_.rungs()[0].radius);
    } else if (rung == 1 || previous + current > best_pair_(x, y, z)) {
      best_pair_(x, y, z) = previous + current;
      maps_.radius(x, y, z) = static_cast<float>(ladder_.radius_between(rung, previous, current));
    }
    previous = current;
  });
}

void Combiner::track_direction(int rung, const ScaleMaps& piece, const Box& box) const {
  engine::for_each_voxel(box, [&](int x, int y, int z) {
    const float current = response(piece, x, y, z);
    if (rung == 0 || current > best_(x, y, z)) {
      best_(x, y, z) = current;
      maps_.direction(x, y, z) = piece.direction(x, y, z);
    }
  });
}

void Combiner::finish(const Box& box, const Scan& scan, std::optional<double> contrast) const {
  engine::for_each_voxel(box, [&](int x, int y, int z) {
    float& value = maps_.vesselness(x, y, z);
    value = engine::is_valid(scan, x, y, z) ? std::max(0.0F, value) : 0;
    if (contrast) {
      value = static_cast<float>(std::min(value / *contrast, 1.0));
    }
    if (maps_.radius && value == 0) {
      maps_.radius(x, y, z) = 0;
    }
    if (maps_.direction) {
      Direction& direction = maps_.direction(x, y, z);
      direction = value == 0 ? Direction{} : in_physical_space(direction, scan.grid);
    }
  });
}

}  // namespace orisco::vessel
