#pragma once

#include "render/drawing/views.h"

namespace orisco::render {

/// The page of a preview: columns of views side by side, each with a title and a key.
class Sheet {
 public:
  struct Column {
    std::string title;
    std::string caption;
    const Views& views;
  };

  explicit Sheet(const std::vector<Column>& columns);

  Canvas& canvas() { return canvas_; }
  /// Of a view, or in row 3 of the key.
  Rectangle panel(int column, int row) const;

 private:
  std::array<int, 5> tops_;
  Canvas canvas_;
};

}  // namespace orisco::render
