#pragma once

#include "orisco/engine/scan.h"
#include "orisco/model/layers.h"
#include "orisco/model/model.h"

namespace orisco::model {

/// How a model reads a scan's values.
enum class Intensities {
  /// Against the scan's own statistics, so that their unit and offset do not matter.
  relative,
  hounsfield
};

/// All that a Model holds.
struct Definition {
  bool operator==(const Definition&) const = default;

  std::string name;
  Intensities intensities = Intensities::relative;
  /// The mask holds the voxels whose probability is above `low`, if they are connected to one above
  /// `high`.
  Interval mask_levels{};
  Layers layers;
};

inline bool reads_hounsfield(const Model& model) {
  return model.definition().intensities == Intensities::hounsfield;
}

}  // namespace orisco::model
