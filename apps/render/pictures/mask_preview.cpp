#include "render/pictures/mask_preview.h"

#include "orisco/engine/volume.h"
#include "render/drawing/outline.h"
#include "render/drawing/window.h"

namespace orisco::render {

std::string mask_preview_png(const Projections& input, const Scan& scan, const Scan& mask,
                             const std::string& title) {
  Projections covered(mask.grid);
  engine::for_each_plane(mask, [&](View<const float> plane) { covered.add(plane); });
  const Interval window = scan_window(input);
  const Views plain(input, window);
  const Views tinted(input, window, {&covered, Overlay::Style::tint});
  const Outline outline(scan, mask, input.kind());
  return Sheet({{"Input", plain.caption(), plain},
                {title, "In red, over the same projections", tinted},
                outline.column("Its outline")})
      .canvas()
      .png();
}

}  // namespace orisco::render
