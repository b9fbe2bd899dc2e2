#include "orisco/score/walls.h"

#include <cmath>

#include "orisco/numeric/statistics.h"

// The primal-dual iteration of Chambolle and Pock (2011), with a bound on the flux that falls where
// the estimate is steep. The constants are a fit to phantoms.
namespace orisco::score {
namespace {

/// The share of what shrinking took that goes back into the target, and into the first estimate.
constexpr float target_share = 0.65F;
constexpr float start_share = 0.25F;
/// In deviations of the noise: the most flux, and the step at which that has halved.
constexpr float most_flux = 0.73F;
constexpr float halving_step = 2.1F;
constexpr float estimate_rate = 0.18F;
constexpr float flux_rate = 1 / (12 * estimate_rate);

}  // namespace

WallRestorer::WallRestorer(const Grid& grid, double noise) : noise_(static_cast<float>(noise)) {
  std::ranges::transform(grid.spacing, ties_.begin(), [&](double spacing) {
    return static_cast<float>(std::min(median(grid.spacing) / spacing, 1.0));
  });
}

void WallRestorer::apply(View<const float> image, View<float> shrunk, View<float> slab,
                         engine::Scheduler& scheduler) {
  const Box& box = shrunk.box;
  const auto field = [&](int index) { return memory_[index].hold(box); };
  const Fields fields{field(0), shrunk, field(1), {field(2), field(3), field(4)}};
  scheduler.run_planes(box, [&](int z, int /*thread*/) {
    engine::for_each_voxel(engine::plane_of(box, z), [&](int x, int y, int /*z*/) {
      const float taken = image(x, y, z) - shrunk(x, y, z);
      fields.target(x, y, z) = shrunk(x, y, z) + target_share * taken;
      shrunk(x, y, z) += start_share * taken;
      fields.ahead(x, y, z) = shrunk(x, y, z);
    });
    for (const View<float>& flux : fields.flux) {
      std::ranges::fill(engine::plane_of(flux, z), 0);
    }
  });
  constexpr float no_noise = 1e-18F;
  for (int left = noise_ > no_noise ? iterations : 0; left > 0; --left) {
    const Box planes = intersection(box, grown(slab.box, {iterations, iterations, left}));
    for (const auto update : {&WallRestorer::update_flux, &WallRestorer::update_estimate}) {
      scheduler.run_planes(planes, [&](int z, int /*thread*/) {
        for (int y = box.begin[1]; y < box.end[1]; ++y) {
          (this->*update)(fields, y, z);
        }
      });
    }
  }
  copy(shrunk, slab, slab.box);
}

void WallRestorer::update_flux(const Fields& fields, int y, int z) const {
  const Box& box = fields.ahead.box;
  const int first = box.begin[0];
  const float* here = &fields.ahead(first, y, z);
  const float* next_y = &fields.ahead(first, std::min(y + 1, box.end[1] - 1), z);
  const float* next_z = &fields.ahead(first, y, std::min(z + 1, box.end[2] - 1));
  float* flux_x = &fields.flux[0](first, y, z);
  float* flux_y = &fields.flux[1](first, y, z);
  float* flux_z = &fields.flux[2](first, y, z);
  const std::array unit{ties_[0] / noise_, ties_[1] / noise_, ties_[2] / noise_};
  const auto update = [=](int x, float next_x) {
    const float dx = unit[0] * (next_x - here[x]);
    const float dy = unit[1] * (next_y[x] - here[x]);
    const float dz = unit[2] * (next_z[x] - here[x]);
    const float px = flux_x[x] + flux_rate * dx;
    const float py = flux_y[x] + flux_rate * dy;
    const float pz = flux_z[x] + flux_rate * dz;
    const float steepness = 1 + std::sqrt(dx * dx + dy * dy + dz * dz) / halving_step;
    const float share =
        most_flux / std::max(most_flux, steepness * std::sqrt(px * px + py * py + pz * pz));
    flux_x[x] = share * px;
    flux_y[x] = share * py;
    flux_z[x] = share * pz;
  };
  const int last = box.size(0) - 1;
#pragma omp simd
  for (int x = 0; x < last; ++x) {
    update(x, here[x + 1]);
  }
  update(last, here[last]);
}

void WallRestorer::update_estimate(const Fields& fields, int y, int z) const {
  const Box& box = fields.ahead.box;
  const int first = box.begin[0];
  const float* flux_x = &fields.flux[0](first, y, z);
  const float* flux_y = &fields.flux[1](first, y, z);
  const float* flux_z = &fields.flux[2](first, y, z);
  // No flux leaves the last row or plane, so those can stand for the ones before the first.
  const float* before_y = &fields.flux[1](first, (y > box.begin[1] ? y : box.end[1]) - 1, z);
  const float* before_z = &fields.flux[2](first, y, (z > box.begin[2] ? z : box.end[2]) - 1);
  const float* target = &fields.target(first, y, z);
  float* estimate = &fields.estimate(first, y, z);
  float* ahead = &fields.ahead(first, y, z);
  const std::array unit{ties_[0] * noise_, ties_[1] * noise_, ties_[2] * noise_};
  const auto update = [=](int x, float before_x) {
    const float inflow = unit[0] * (flux_x[x] - before_x) + unit[1] * (flux_y[x] - before_y[x]) +
                         unit[2] * (flux_z[x] - before_z[x]);
    const float change = estimate_rate / (1 + estimate_rate) * (target[x] - estimate[x] + inflow);
    estimate[x] += change;
    ahead[x] = estimate[x] + change;
  };
  const int width = box.size(0);
  update(0, 0);
#pragma omp simd
  for (int x = 1; x < width; ++x) {
    update(x, flux_x[x - 1]);
  }
}

std::size_t WallRestorer::bytes(const Box& rimmed) {
  return 5 * engine::bytes_of(rimmed);
}

}  // namespace orisco::score
