#include "orisco/vessel/readout/inference/head_images.h"

namespace orisco::vessel::readout {
namespace {

engine::Interpolator to_voxels(const Pyramid& pyramid, int level) {
  return {pyramid.levels[level].scale.grid.size, pyramid.image.size};
}

}  // namespace

std::array<int, 2> wide_levels(const Pyramid& pyramid) {
  return {fine_levels - 1, std::min(fine_levels + 1, pyramid.count() - 1)};
}

HeadInterpolator::HeadInterpolator(const Pyramid& pyramid)
    : pyramid_(pyramid),
      from_wide_{to_voxels(pyramid, wide_levels(pyramid)[0]),
                 to_voxels(pyramid, wide_levels(pyramid)[1])} {}

void HeadInterpolator::openness(const HeadImages& images, const Box& patch,
                                const PatchRows& rows) const {
  rows.interpolate({&images.openness, 1}, pyramid_.levels[1].to_finer, patch);
}

void HeadInterpolator::fine_rows(const HeadImages& images, const Box& patch,
                                 const PatchRows& rows) const {
  rows.interpolate(images.finest, pyramid_.levels[0].to_finer, patch, kernels::head_row::finest);
  rows.interpolate(images.second, pyramid_.levels[1].to_finer, patch, kernels::head_row::state);
}

void HeadInterpolator::wide_rows(const HeadImages& images, const Box& patch,
                                 const PatchRows& rows) const {
  for (int i = 0; i < 2; ++i) {
    rows.interpolate({&images.wide[i], 1}, from_wide_[i], patch, kernels::head_row::wide + i);
  }
}

}  // namespace orisco::vessel::readout
