#include "orisco/vessel/readout/inference/head_inputs.h"

#include "orisco/engine/prefetch.h"

namespace orisco::vessel::readout {
namespace {

namespace head_row = kernels::head_row;

/// The finest level, the second's axial channel, and the wide levels.
constexpr int most_sources = channel_count + 3;

}  // namespace

HeadInputs::HeadInputs(const Pyramid& pyramid, bool with_wide_rows)
    : pyramid_(pyramid), openness_(1), interpolated_(most_sources) {
  if (with_wide_rows) {
    for (const int level : wide_levels(pyramid)) {
      from_wide_.emplace_back(pyramid.levels[level].scale.grid.size, pyramid.image.size);
    }
  }
}

std::size_t HeadInputs::bytes() {
  return sizeof(HeadInputs) + PatchRows::bytes(1 + most_sources);
}

View<const float> HeadInputs::openness(const HeadImages& images, const Box& patch) const {
  openness_.interpolate({&images.openness, 1}, pyramid_.levels[1].to_finer, patch);
  return openness_.view(0, patch);
}

void HeadInputs::focus(const HeadImages& images, const Box& box) {
  bundles_ = images.second.bundles;
  sources_.clear();
  focus_on(images.finest, pyramid_.levels[0].to_finer, box, head_row::finest);
  focus_on({&images.second.axial_channel, 1}, pyramid_.levels[1].to_finer, box,
           head_row::second + axial);
  for (int i = 0; i < std::ssize(from_wide_); ++i) {
    focus_on({&images.wide[i], 1}, from_wide_[i], box, head_row::wide + i);
  }
}

void HeadInputs::focus_on(std::span<const View<const float>> images,
                          const engine::Interpolator& interpolator, const Box& box, int first_row) {
  const int first = static_cast<int>(sources_.size());
  std::array<View<const float>, channel_count> present;
  int count = 0;
  // The row of an image without data stays 0.
  for (int i = 0; i < std::ssize(images); ++i) {
    if (images[i]) {
      sources_.push_back(
          {interpolator.copies() ? images[i] : interpolated_.view(first + count, box),
           first_row + i});
      present[count++] = images[i];
    }
  }
  if (count > 0 && !interpolator.copies()) {
    interpolated_.interpolate(std::span(present).first(count), interpolator, box, first);
  }
}

void HeadInputs::add(std::span<const int> xs, int y, int z, View<const float> values,
                     View<const float> openness) {
  std::array<const float*, most_sources> firsts;
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    firsts[i] = &sources_[i].image(xs[0], y, z);
    // These arrive while the bundles are interpolated.
    engine::prefetch(firsts[i], xs.back() + 1 - xs[0]);
  }
  pyramid_.levels[1].to_finer.pick(*bundles_, xs, y, z, &picked_[voxels_.size()]);
  for (const int x : xs) {
    const kernels::Rows rows = block_.rows().from(std::ssize(voxels_));
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      *rows[sources_[i].row] = firsts[i][x - xs[0]];
    }
    *rows[head_row::voxel] = values(x, y, z);
    *rows[head_row::openness] = openness(x, y, z);
    voxels_.push_back({x, y, z});
  }
}

kernels::Rows HeadInputs::rows() {
  const kernels::Rows rows = block_.rows();
  engine::simd::transpose(picked_[0].data(), engine::bundle_size, static_cast<int>(voxels_.size()),
                          engine::bundle_size, rows[head_row::state], rows.stride);
  return rows;
}

}  // namespace orisco::vessel::readout
