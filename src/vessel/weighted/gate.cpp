#include "orisco/vessel/weighted/gate.h"

#include <limits>

#include "orisco/engine/resample/morphology.h"

namespace orisco::vessel::weighted {
namespace {

/// Opens the gate fully for a tube that is bent, crossed, or between two directions of the set.
constexpr float gain = 1.55F;
/// How far, in radii, the branches of a junction may be from its heart.
constexpr double junction_reach = 1.8;
/// What noise alone would give is taken off, in its deviations; more from the best of many.
constexpr float own_noise = 0.5F;
constexpr float nearby_noise = 2.8F;

}  // namespace

Gate::Gate(const engine::Scale& scale, double radius, double noise)
    : reach_(reach(scale, radius)), noise_(static_cast<float>(noise)) {}

Index3 Gate::reach(const engine::Scale& scale, double radius) {
  return engine::reach_of(scale.grid, junction_reach * radius);
}

void Gate::fill_plane(View<const float> band, View<const float> tube, View<float> plane,
                      std::array<engine::Scratch, 2>& scratch) const {
  const View<float> brightest = scratch[0].hold(plane.box);
  engine::dilate_plane(band, reach_, brightest, scratch[1]);
  engine::dilate_plane(tube, reach_, plane, scratch[1]);
  const int first = plane.box.begin[0];
  const int width = plane.box.size(0);
  const float noise = noise_;
  engine::for_each_row(plane.box, [&](int y, int z) {
    const float* bands = &band(first, y, z);
    const float* tubes = &tube(first, y, z);
    const float* tops = &brightest(first, y, z);
    float* gates = &plane(first, y, z);
    for (int x = 0; x < width; ++x) {
      const float share =
          std::max(bands[x], 0.0F) / std::max(tops[x], std::numeric_limits<float>::min());
      const float own = gain * tubes[x] - own_noise * noise;
      const float nearby = gain * gates[x] * share * share - nearby_noise * noise;
      gates[x] = std::max(std::max(own, nearby), 0.0F);
    }
  });
}

}  // namespace orisco::vessel::weighted
