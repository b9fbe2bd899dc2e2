#include "render/pictures/preview.h"

#include "render/drawing/sheet.h"
#include "render/drawing/window.h"

namespace orisco::render {

std::string preview_png(const Projections& input, const Projections& result,
                        const PreviewSettings& settings) {
  const Interval window = scan_window(input);
  const Views left(input, window);
  const Views right(result, settings.shared_window ? window : map_window(result));
  return Sheet({{settings.input_title, left.caption(), left},
                {settings.result_title, right.caption(), right}})
      .canvas()
      .png();
}

}  // namespace orisco::render
