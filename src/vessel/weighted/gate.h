#pragma once

#include "orisco/engine/filter/scale.h"

namespace orisco::vessel::weighted {

/// The most that one scale lets a voxel answer, from how much it looks like a tube.
///
/// The heart of a junction looks like a tube in no single direction, and in that it is like a
/// blob. But a junction has tubes next to it. So a voxel may also take the best tube measure
/// nearby, as far as it is as bright as the brightest there.
class Gate {
 public:
  /// `noise` is the deviation of the band at this scale.
  Gate(const engine::Scale& scale, double radius, double noise);

  /// The samples that the gate depends on, around each of its own.
  static Index3 reach(const engine::Scale& scale, double radius);

  /// Fills a view of one plane, from the channels of TubeMeasure.
  void fill_plane(View<const float> band, View<const float> tube, View<float> plane,
                  std::array<engine::Scratch, 2>& scratch) const;

 private:
  Index3 reach_;
  float noise_;
};

}  // namespace orisco::vessel::weighted
