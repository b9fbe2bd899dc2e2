#pragma once

#include <optional>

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

/// A scan whose labels a model learned from.
struct Source {
  bool operator==(const Source&) const = default;

  std::string name;
  /// Its median spacing.
  double voxel = 1;
  double vessel_labels = 0;
  double background_labels = 0;
  /// The read-out's numbers for the whole scan. Without them, every scan counts as like this one.
  std::vector<double> context{};
};

/// What learning replaced in its start, and returns to where the correction fades.
struct Replaced {
  bool operator==(const Replaced&) const = default;

  Interval mask_levels;
  Matrix gate_in;
  Matrix gate_out;
};

/// What learning from labels added to a built-in model.
struct Lesson {
  bool operator==(const Lesson&) const = default;

  /// The name of that model.
  std::string start;
  /// The settings that the scans were seen with, and that others must be.
  bool dark = false;
  bool hollow = false;
  std::vector<Source> sources;
  /// None if the labels brought nothing.
  std::optional<Correction> correction;
  std::optional<Replaced> replaced{};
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
  std::optional<Lesson> lesson{};
};

inline bool reads_hounsfield(const Model& model) {
  return model.definition().intensities == Intensities::hounsfield;
}

}  // namespace orisco::model
