#include "cli/commands/preview.h"

#include "orisco/engine/volume.h"

namespace orisco::cli {

Option preview_option() {
  return {"preview", Option::Type::output, "FILE.png",
          "Also draw projections along three axes, the scan beside the result."};
}

Preview::Preview(Job& job, const Grid& grid) : file_(job.open_file("preview", ".png")) {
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
  if (!result_) {
    return;
  }
  using Kind = render::Projections::Kind;
  render::Projections input(scan.grid, dark ? Kind::minimum : Kind::maximum);
  engine::for_each_plane(scan, [&](View<const float> plane) { input.add(plane); });
  file_->append(render::preview_png(input, *result_, settings));
}

}  // namespace orisco::cli
