#include "orisco/engine/resample/gaussian.h"

#include <numeric>

#include "orisco/engine/volume.h"

namespace orisco::engine {
namespace {

std::vector<float> gaussian_taps(double deviation) {
  const int reach = static_cast<int>(std::ceil(2.5 * deviation));
  std::vector<float> taps;
  for (int i = -reach; i <= reach; ++i) {
    taps.push_back(static_cast<float>(std::exp(-i * i / (2 * deviation * deviation))));
  }
  const float sum = std::accumulate(taps.begin(), taps.end(), 0.0F);
  std::ranges::for_each(taps, [sum](float& tap) { tap /= sum; });
  return taps;
}

/// Convolves across `count` rows of a width, which lie `stride` apart.
void convolve_rows(float* first, int count, std::ptrdiff_t stride, std::ptrdiff_t width,
                   const std::vector<float>& taps) {
  const int reach = static_cast<int>(taps.size() / 2);
  std::vector<float> padded((count + taps.size()) * width);
  for (int row = -reach; row < count + reach; ++row) {
    std::copy_n(first + mirrored(row, count) * stride, width, &padded[(row + reach) * width]);
  }
  std::vector<float> sums(count * width);
  for (std::size_t tap = 0; tap < taps.size(); ++tap) {
    std::transform(sums.begin(), sums.end(), &padded[tap * width], sums.begin(),
                   [weight = taps[tap]](float sum, float value) { return sum + weight * value; });
  }
  for (int row = 0; row < count; ++row) {
    std::copy_n(&sums[row * width], width, first + row * stride);
  }
}

}  // namespace

void blur(View<float> view, const Lattice& lattice, double deviation, Scheduler& scheduler) {
  const Box& box = view.box;
  const std::ptrdiff_t width = box.size(0);
  const auto along = [&](int axis) { return gaussian_taps(deviation / lattice.step[axis]); };
  const std::array taps{along(0), along(1), along(2)};
  scheduler.run_planes(box, [&](int z, int /*thread*/) {
    float* plane = &view(box.begin[0], box.begin[1], z);
    for (int y = 0; y < box.size(1); ++y) {
      convolve_rows(plane + y * width, box.size(0), 1, 1, taps[0]);
    }
    convolve_rows(plane, box.size(1), width, width, taps[1]);
  });
  scheduler.run(box.size(1), 0, [&](int y, int /*thread*/) {
    convolve_rows(view.data + y * width, box.size(2), width * box.size(1), width, taps[2]);
  });
}

}  // namespace orisco::engine
