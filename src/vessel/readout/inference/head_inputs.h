#pragma once

#include "orisco/vessel/readout/inference/head_images.h"
#include "orisco/vessel/readout/inference/patch_rows.h"

namespace orisco::vessel::readout {

/// Gathers from HeadImages what the head takes, at scattered voxels, until they fill a block.
/// Each thread needs its own.
class HeadInputs {
 public:
  /// The pyramid must outlive it. Only a correction needs the wide rows.
  HeadInputs(const Pyramid& pyramid, bool with_wide_rows);

  static std::size_t bytes();

  /// The gate's openness in a patch, until the next call.
  View<const float> openness(const HeadImages& images, const Box& patch) const;

  /// Prepares add() for a box within a patch. The images must last until the next call.
  void focus(const HeadImages& images, const Box& box);

  /// Adds up to room() voxels of one row, whose x must rise. `values` are those of the scan.
  void add(std::span<const int> xs, int y, int z, View<const float> values,
           View<const float> openness);

  std::size_t room() const { return kernels::block - voxels_.size(); }
  const std::vector<Index3>& voxels() const { return voxels_; }
  /// The kernels::head_row of those voxels.
  kernels::Rows rows();
  void clear() { voxels_.clear(); }

 private:
  /// An image on the grid of the voxels, and the row that it fills.
  struct Source {
    View<const float> image;
    int row;
  };

  void focus_on(std::span<const View<const float>> images, const engine::Interpolator& interpolator,
                const Box& box, int first_row);

  /// The bundles of the voxels, which rows() transposes.
  alignas(64) std::array<engine::Bundle, kernels::block> picked_{};
  kernels::Block<kernels::head_row::count> block_{};
  const Pyramid& pyramid_;
  std::vector<engine::Interpolator> from_wide_;
  PatchRows openness_;
  PatchRows interpolated_;
  std::vector<Source> sources_;
  const engine::BundleWindow* bundles_ = nullptr;
  std::vector<Index3> voxels_;
};

}  // namespace orisco::vessel::readout
