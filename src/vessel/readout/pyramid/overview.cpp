#include "orisco/vessel/readout/pyramid/overview.h"

#include <cmath>

#include "orisco/engine/resample/filler.h"
#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/engine/values_simd.h"

namespace orisco::vessel::readout {
namespace {

/// The voxels are read in parts of so many bins, which bounds the memory.
constexpr Index3 bins_per_read{96, 22, 4};

}  // namespace

void sum_bins(const Scan& scan, const Grid& overview, View<float> values, View<float> shares,
              engine::Scheduler& scheduler, double cost) {
  const engine::Resampler down(scan.grid.size, overview.size, engine::tent);
  const std::vector<Box> parts = engine::pieces_of(values.box, bins_per_read);
  std::vector<Box> sources(parts.size());
  std::ranges::transform(parts, sources.begin(),
                         [&](const Box& part) { return down.source(part); });
  std::array<engine::Scratch, 2> memory;
  // Reading takes as long as summing, so one thread keeps up with it.
  engine::Scheduler alone({.threads = 1});
  engine::read_ahead(scan, sources, scheduler, cost, [&](std::size_t i, View<float> voxels) {
    const View<float> bins = memory[0].hold(parts[i]);
    if (engine::simd::all_finite({voxels.begin(), voxels.end()})) {
      std::ranges::fill(bins, 1);
    } else {
      const View<float> present = memory[1].hold(voxels.box);
      std::ranges::transform(voxels, present.begin(),
                             [](float value) { return std::isnan(value) ? 0.0F : 1; });
      std::ranges::transform(voxels, voxels.begin(),
                             [](float value) { return std::isnan(value) ? 0 : value; });
      down.resample(present, bins, alone);
    }
    copy(bins, shares, parts[i]);
    down.resample(voxels, bins, alone);
    copy(bins, values, parts[i]);
  });
}

HeldBins::HeldBins(const Scan& scan, const Grid& overview, const Box& bins,
                   engine::Scheduler& scheduler, double cost)
    : images_(2, bins) {
  sum_bins(scan, overview, images_[0], images_[1], scheduler, cost);
  const auto scan_of_image = [&](View<float> image) {
    return Scan{overview, [image](View<float> view) { copy(image, view, view.box); }};
  };
  sums_ = {scan_of_image(images_[0]), scan_of_image(images_[1])};
}

Overview::Overview(const Pyramid& pyramid, const Box& bins, const Box& voxels)
    : grid_(pyramid.overview),
      down_(pyramid.image.size, grid_.size, engine::tent),
      up_(grid_.size, pyramid.image.size, engine::tent),
      spread_(grid_.size, grid_.size, engine::long_tailed),
      held_(bins.empty() ? up_.source(voxels) : hull(bins, up_.source(voxels))),
      summed_(spread_.source(held_)) {}

std::size_t Overview::bytes(int threads) const {
  const Box middle = shifted({{}, bins_per_read}, {1, 1, 1});
  const Box read = down_.source(hull(intersection(middle, grid_.box()), {{}, {1, 1, 1}}));
  return 3 * engine::bytes_of(read) + 2 * (engine::bytes_of(summed_) + engine::bytes_of(held_) +
                                           threads * engine::bytes_of(engine::plane_of(read, 0)));
}

void Overview::gather(const Scan& scan, const BinSums* sums, engine::Scheduler& scheduler,
                      double cost) {
  const engine::Volume<float> values(summed_);
  shares_ = engine::Volume<float>(summed_);
  if (sums != nullptr) {
    sums->values.read(values);
    sums->shares.read(shares_);
  } else {
    sum_bins(scan, grid_, values, shares_, scheduler, cost);
  }
  // Normalised convolution. Far from all that takes part, it fades to the scan's middle.
  constexpr float trace = 1e-7F;
  image_ = engine::Volume<float>(held_);
  filling_ = engine::Volume<float>(held_);
  spread_.resample(values, filling_, scheduler);
  spread_.resample(shares_, image_, scheduler);
  engine::for_each_voxel(held_, [&](int x, int y, int z) {
    filling_(x, y, z) /= std::max(image_(x, y, z), 0.0F) + trace;
    image_(x, y, z) = values(x, y, z) + (1 - shares_(x, y, z)) * filling_(x, y, z);
  });
}

void Overview::fill(View<float> voxels, engine::Scheduler& scheduler) const {
  std::vector<std::array<engine::Scratch, 2>> scratch(scheduler.threads());
  scheduler.run_planes(voxels.box, [&](int z, int thread) {
    const View<float> plane = engine::plane_of(voxels, z);
    if (engine::simd::all_finite({plane.begin(), plane.end()})) {
      return;
    }
    const View<float> means = scratch[thread][0].hold(plane.box);
    up_.resample_plane(filling_, means, scratch[thread][1]);
    std::ranges::transform(plane, means, plane.begin(), [](float value, float mean) {
      return std::isnan(value) ? mean : value;
    });
  });
}

bool Overview::may_take_part(const Grid& other, const Box& samples) const {
  Box bins;
  for (int axis = 0; axis < 3; ++axis) {
    const double ratio = static_cast<double>(grid_.size[axis]) / other.size[axis];
    bins.begin[axis] = static_cast<int>(std::floor(ratio * samples.begin[axis]));
    bins.end[axis] = static_cast<int>(std::ceil(ratio * samples.end[axis]));
  }
  bins = intersection(bins, held_);
  for (int z = bins.begin[2]; z < bins.end[2] && !bins.empty(); ++z) {
    for (int y = bins.begin[1]; y < bins.end[1]; ++y) {
      const float* row = &shares_(bins.begin[0], y, z);
      if (std::any_of(row, row + bins.size(0), [](float share) { return share > 0; })) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace orisco::vessel::readout
