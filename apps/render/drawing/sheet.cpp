#include "render/drawing/sheet.h"

namespace orisco::render {
namespace {

/// In pixels.
constexpr int gap = 8;
constexpr int header_height = 54;
constexpr int footer_height = 32;

std::array<int, 5> tops_of(const std::vector<Sheet::Column>& columns) {
  std::array<int, 5> tops{header_height};
  for (int row = 0; row < 3; ++row) {
    for (const Sheet::Column& column : columns) {
      tops[row + 1] = std::max(tops[row + 1], tops[row] + column.views.height(row) + gap);
    }
  }
  tops[4] = tops[3] + footer_height + gap;
  return tops;
}

}  // namespace

Sheet::Sheet(const std::vector<Column>& columns)
    : tops_(tops_of(columns)),
      canvas_(static_cast<int>(columns.size()) * (Views::width + gap) + gap, tops_[4], dark_paper) {
  for (int i = 0; i < std::ssize(columns); ++i) {
    const auto& [title, caption, views] = columns[i];
    const double left = panel(i, 0).x + 4;
    canvas_.write(title, {left, 18}, {.colour = light_ink, .size = 18, .bold = true},
                  Views::width - 8);
    canvas_.write(caption, {left, 40}, {faint_ink});
    for (int row = 0; row < 3; ++row) {
      views.draw(canvas_, row, panel(i, row));
    }
    views.draw_key(canvas_, panel(i, 3));
  }
}

Rectangle Sheet::panel(int column, int row) const {
  return {gap + column * (Views::width + gap), tops_[row], Views::width,
          tops_[row + 1] - tops_[row] - gap};
}

}  // namespace orisco::render
