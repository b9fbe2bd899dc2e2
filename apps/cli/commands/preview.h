#pragma once

#include "cli/job.h"
#include "render/pictures/preview.h"

namespace orisco::cli {

Option preview_option();

/// Of the vessels, whether they are bright or dark.
render::Projections projections_of(const Scan& scan, bool dark);

/// The picture of --preview. Without that option it does nothing.
class Preview {
 public:
  Preview(Job& job, const Grid& grid);

  /// The memory that it will take.
  std::size_t bytes() const { return result_ ? render::Projections::preview_memory : 0; }

  /// Takes in a piece of the result.
  void add(View<const float> values, View<const std::array<float, 3>> directions = {});

  /// Draws the scan beside the result.
  void finish(const Scan& scan, bool dark, const render::PreviewSettings& settings);
  /// Draws a mask over the scan instead.
  void finish(const Scan& scan, bool dark, const Scan& mask);

 private:
  io::PendingFile* file_;
  std::optional<render::Projections> result_;
};

}  // namespace orisco::cli
