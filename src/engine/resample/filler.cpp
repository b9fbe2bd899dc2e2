#include "orisco/engine/resample/filler.h"

#include <atomic>

#include "orisco/engine/values_simd.h"

namespace orisco::engine {
namespace {

bool all_finite(View<const float> voxels, Scheduler& scheduler) {
  std::atomic<bool> finite = true;
  scheduler.run_planes(voxels.box, [&](int z, int /*thread*/) {
    const auto plane = plane_of(voxels, z);
    if (!simd::all_finite({plane.begin(), plane.end()})) {
      finite = false;
    }
  });
  return finite;
}

}  // namespace

const ResamplingFilter long_tailed{
    14, [](double distance) { return std::pow(1 + 2 * distance * distance, -3); }};

Filler::Filler(Scan scan, double bin_length)
    : scan_(std::move(scan)),
      sums_(scan_.grid, bin_length),
      shares_(scan_.grid, bin_length),
      spread_(sums_.grid().size, sums_.grid().size, long_tailed) {}

void Filler::read(View<float> view, Scheduler& scheduler) {
  scan_.read(view);
  if (all_finite(view, scheduler)) {
    return;
  }
  has_filled_ = true;
  const Volume<float> means = local_means(view.box, scheduler);
  std::vector<std::array<Scratch, 2>> scratch(scheduler.threads());
  scheduler.run_planes(view.box, [&](int z, int thread) {
    const View<float> plane = plane_of(view, z);
    const View<float> filling = scratch[thread][0].hold(plane.box);
    sums_.up().resample_plane(means, filling, scratch[thread][1]);
    std::ranges::transform(plane, filling, plane.begin(), [](float value, float mean) {
      return std::isfinite(value) ? value : mean;
    });
  });
}

/// Normalised convolution on the bins: the blurred image over the blurred mask.
Volume<float> Filler::local_means(const Box& box, Scheduler& scheduler) {
  const auto blur = [&](Bins& bins, auto transform) {
    const auto read_transformed = [&](View<float> voxels) {
      scan_.read(voxels);
      scheduler.run_planes(voxels.box, [&](int z, int /*thread*/) {
        std::ranges::transform(plane_of(voxels, z), plane_of(voxels, z).begin(), transform);
      });
    };
    Volume<float> blurred(bins.up().source(box));
    spread_.resample(bins.gather(bins_for(box), read_transformed, scheduler), blurred, scheduler);
    return blurred;
  };
  Volume<float> means = blur(sums_, [](float v) { return std::isfinite(v) ? v : 0; });
  const Volume<float> shares = blur(shares_, [](float v) { return std::isfinite(v) ? 1.0F : 0; });
  std::ranges::transform(means, shares, means.begin(),
                         [](float sum, float share) { return share > 0 ? sum / share : 0; });
  return means;
}

void Filler::blank(View<float> result, float value) const {
  Scratch scratch;
  for (int z = result.box.begin[2]; has_filled_ && z < result.box.end[2]; ++z) {
    const View<float> plane = plane_of(result, z);
    const View<float> voxels = scratch.hold(plane.box);
    scan_.read(voxels);
    std::ranges::transform(plane, voxels, plane.begin(), [value](float kept, float voxel) {
      return std::isfinite(voxel) ? kept : value;
    });
  }
}

std::size_t Filler::bytes(const Box& box, int threads) const {
  const Box bins = bins_for(box);
  return 2 * (sums_.bytes(bins, threads) + bytes_of(bins));
}

}  // namespace orisco::engine
