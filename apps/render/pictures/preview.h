#pragma once

#include <string>

#include "render/drawing/projections.h"

namespace orisco::render {

struct PreviewSettings {
  std::string input_title = "Input";
  std::string result_title = "Result";
  /// Show both in the input's window. For results in the input's unit, such as a denoised scan.
  bool shared_window = false;
};

/// The bytes of a PNG file with an axial, a coronal and a sagittal view, input beside result.
/// The two may have different grids. Characters outside ASCII show as "?".
std::string preview_png(const Projections& input, const Projections& result,
                        const PreviewSettings& settings = {});

}  // namespace orisco::render
