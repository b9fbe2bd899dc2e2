#include "cli/commands/preview.h"

#include "orisco/engine/volume.h"
#include "render/pictures/mask_preview.h"

namespace orisco::cli {

Option preview_option() {
  return {"preview", Option::Type::output, "FILE.png",
          "Also draw the scan beside the result, along three axes."};
}

render::Projections projections_of(const Scan& scan, bool dark) {
  using Kind = render::Projections::Kind;
  render::Projections projections(scan.grid, dark ? Kind::minimum : Kind::maximum);
  engine::for_each_plane(scan, [&](View<const float> plane) { projections.add(plane); });
  return projections;
}

Preview::Preview(Job& job, const Grid& grid) : file_(job.open_drawing("preview", ".png")) {
  if (file_ != nullptr) {
    result_.emplace(grid);
  }
}

void Preview::add(View<const float> values, View<const std::array<float, 3>> directions) {
  if (result_) {
    result_->add(values, directions);
  }
}

void Preview::finish(const Scan& scan, bool dark, const render::PreviewSettings& settings) {
  if (result_) {
    file_->append(render::preview_png(projections_of(scan, dark), *result_, settings));
  }
}

void Preview::finish(const Scan& scan, bool dark, const Scan& mask) {
  if (result_) {
    result_.reset();
    file_->append(render::mask_preview_png(projections_of(scan, dark), scan, mask));
  }
}

}  // namespace orisco::cli
