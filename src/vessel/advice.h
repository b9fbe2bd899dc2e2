#pragma once

#include "orisco/engine/scan.h"

namespace orisco::vessel {

/// For statistics that are given without a model.
inline constexpr const char* retrained_notice =
    "statistics without a model are taken for the model general. Releases that printed no model "
    "had other weights, so the map differs from theirs";

/// What a mask holds, as far as it matters to the search within it.
enum class MaskShape {
  empty,
  /// Thin and long: a mask of the vessels themselves, which leaves no background to compare with.
  tubes,
  roomy
};

/// In one pass.
MaskShape shape_of_mask(const Scan& mask);

}  // namespace orisco::vessel
