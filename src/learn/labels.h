#pragma once

#include <cstdint>

#include "orisco/engine/components.h"
#include "orisco/engine/execution.h"
#include "orisco/engine/scan.h"

namespace orisco::learning {

enum class Label : std::uint8_t { none, vessel, background };

/// What a user's image of labels says, and which of its voxels were painted together.
class Labels {
 public:
  /// In one pass. With `is_complete` the image is a mask, whose zeros are background. Without, it
  /// throws std::invalid_argument for values other than 0, 1 and 2.
  Labels(const Scan& image, bool is_complete, const Execution& execution);

  Label of(float value) const {
    if (is_complete_) {
      return std::abs(value) > 0 ? Label::vessel : Label::background;
    }
    return value == 1 ? Label::vessel : (value == 2 ? Label::background : Label::none);
  }

  /// Of a labelled voxel: a number for its stroke, or its part of a large area. Neighbours look
  /// alike, so a fair test holds out whole groups.
  std::uint64_t group_of(const Index3& voxel);

  /// Whether the voxel lies in a large area, in which all that is there was labelled. A stroke,
  /// instead, lies where its painter chose.
  bool is_in_an_area(const Index3& voxel);

  std::size_t bytes() const { return strokes_.size() * engine::Components::bytes_per_run; }

 private:
  std::size_t run_at(const Index3& voxel) const;

  Grid grid_;
  bool is_complete_;
  engine::Components strokes_;
};

}  // namespace orisco::learning
