#include "render/preview.h"

#include <cmath>
#include <numbers>

#include "render/canvas.h"
#include "render/window.h"

namespace orisco::render {
namespace {

/// In pixels. The rim around a view holds its labels.
constexpr int rim = 28;
constexpr int gap = 8;
constexpr int panel_width = Projections::shown_pixels + 2 * rim;
constexpr int header_height = 54;
constexpr int footer_height = 40;

constexpr Colour dark_paper{0.13, 0.14, 0.16};
constexpr Colour light_ink{0.94, 0.94, 0.94};
constexpr Colour faint_ink{0.65, 0.68, 0.72};
constexpr Colour label_ink{1, 0.82, 0.35};

/// A view as radiologists hang it, with directions in LPS.
struct Hanging {
  const char* name;
  int normal;
  Vector3 right;
  Vector3 up;
};

constexpr std::array<Hanging, 3> hangings{{{"Axial", 2, {1, 0, 0}, {0, -1, 0}},
                                           {"Coronal", 1, {1, 0, 0}, {0, 0, 1}},
                                           {"Sagittal", 0, {0, 1, 0}, {0, 0, 1}}}};

/// A view along an index axis, turned to be as near to a hanging as it can.
struct Sight {
  std::string name;
  int axis;
  Vector3 right;
  Vector3 up;
};

/// The index axes that lie nearest to L, P and S.
Index3 nearest_axes(const Grid& grid) {
  const auto fit = [&](const Index3& order) {
    return std::abs(grid.axes[order[0]].x * grid.axes[order[1]].y * grid.axes[order[2]].z);
  };
  Index3 order{0, 1, 2};
  Index3 best = order;
  while (std::ranges::next_permutation(order).found) {
    best = fit(order) > fit(best) ? order : best;
  }
  return best;
}

Sight sight_of(const Grid& grid, const Hanging& hanging) {
  const int axis = nearest_axes(grid)[hanging.normal];
  const Vector3& normal = grid.axes[axis];
  const Vector3 up = normalized(hanging.up - dot(hanging.up, normal) * normal);
  const Vector3 across = cross(up, normal);
  const double tilt = std::round(std::acos(std::min(1.0, std::abs(normal[hanging.normal]))) * 1800 /
                                 std::numbers::pi) /
                      10;
  return {hanging.name + (tilt > 0 ? ", tilted " + short_number(tilt) + " degrees" : ""), axis,
          std::copysign(1.0, dot(across, hanging.right)) * across, up};
}

/// The anatomical letters of a unit vector, the strongest first.
std::string letters_of(const Vector3& direction) {
  Index3 order{0, 1, 2};
  std::ranges::sort(order, {}, [&](int axis) { return -std::abs(direction[axis]); });
  std::string letters;
  for (const int axis : order) {
    if (std::abs(direction[axis]) > 0.35) {
      letters += (direction[axis] > 0 ? "LPS" : "RAI")[axis];
    }
  }
  return letters;
}

double extent_along(const Grid& grid, const Vector3& direction) {
  double extent = 0;
  for (int axis = 0; axis < 3; ++axis) {
    extent += grid.size[axis] * grid.spacing[axis] * std::abs(dot(grid.axes[axis], direction));
  }
  return extent;
}

/// Pure blue is too dark to see on black, so all colours are a little pale.
Colour colour_of(const std::array<std::uint8_t, 3>& direction) {
  const double strongest = std::ranges::max(direction);
  const auto channel = [&](int i) {
    return strongest > 0 ? std::lerp(0.2, 1.0, std::pow(direction[i] / strongest, 1.5)) : 1;
  };
  return {channel(0), channel(1), channel(2)};
}

/// The three views of one image, all at one scale.
class Column {
 public:
  Column(const Projections& projections, Interval window, int left)
      : projections_(projections), grid_(projections.grid()), window_(window), left_(left) {
    for (int row = 0; row < 3; ++row) {
      sights_[row] = sight_of(grid_, hangings[row]);
      const double longest =
          std::max(extent_along(grid_, sights_[row].right), extent_along(grid_, sights_[row].up));
      pixel_ = std::max(pixel_, longest / Projections::shown_pixels);
    }
  }

  int height(int row) const {
    return static_cast<int>(std::lround(extent_along(grid_, sights_[row].up) / pixel_)) + 2 * rim;
  }

  void draw_header(Canvas& canvas, const std::string& title) const {
    const bool maximum = projections_.kind() == Projections::Kind::maximum;
    canvas.write(title, {left_ + 4.0, 18}, {.colour = light_ink, .size = 18, .bold = true},
                 panel_width - 8);
    canvas.write(std::string(maximum ? "Maximum" : "Minimum") + " projections, window " +
                     short_number(window_.low) + " to " + short_number(window_.high),
                 {left_ + 4.0, 40}, {faint_ink});
  }

  void draw_view(Canvas& canvas, int row, int top, int panel_height) const {
    const Sight& sight = sights_[row];
    const int u = sight.axis == 0 ? 1 : 0;
    const int v = sight.axis == 2 ? 1 : 2;
    const Raster raster(grid_.size[u], grid_.size[v], colours(sight.axis), false);
    canvas.paint({left_, top, panel_width, panel_height}, [&](double x, double y) {
      const Vector3 offset = grid_.from_physical(pixel_ * (x * sight.right + y * sight.up));
      return raster.at(offset[u] / grid_.spacing[u] + (grid_.size[u] - 1) / 2.0,
                       offset[v] / grid_.spacing[v] + (grid_.size[v] - 1) / 2.0);
    });

    canvas.write(sight.name, {left_ + 6.0, top + rim / 2.0}, {faint_ink});
    const auto label = [&](const Vector3& direction, int x, int y) {
      canvas.write(letters_of(direction),
                   {left_ + (panel_width + x * (panel_width - rim)) / 2.0,
                    top + (panel_height + y * (panel_height - rim)) / 2.0},
                   {label_ink, 15, Align::centre, true});
    };
    label(sight.right, 1, 0);
    label(-1 * sight.right, -1, 0);
    label(sight.up, 0, -1);
    label(-1 * sight.up, 0, 1);
  }

  void draw_footer(Canvas& canvas, int top) const {
    const int middle = top + footer_height / 2 - gap / 2;
    const double bar = round_step(130 * pixel_);
    const int bar_pixels = static_cast<int>(std::lround(bar / pixel_));
    canvas.fill({left_ + 4, middle - 2, bar_pixels, 4}, light_ink);
    canvas.write(bar < 1 ? short_number(1000 * bar) + " microns" : short_number(bar) + " mm",
                 {left_ + bar_pixels + 12.0, 1.0 * middle}, {light_ink});
    constexpr std::array names{"left-right", "front-back", "head-foot"};
    for (int axis = 0; axis < 3 && projections_.has_directions(); ++axis) {
      std::array<std::uint8_t, 3> direction{};
      direction[axis] = 255;
      const int x = left_ + panel_width - 105 * (3 - axis);
      canvas.fill({x, middle - 6, 12, 12}, colour_of(direction));
      canvas.write(names[axis], {x + 18.0, 1.0 * middle}, {light_ink});
    }
  }

 private:
  std::vector<float> colours(int axis) const {
    std::vector<float> samples;
    samples.reserve(3 * projections_.along(axis).box.count());
    for (const Projections::Pixel& pixel : projections_.along(axis)) {
      const double level = (pixel.value - window_.low) / (window_.high - window_.low);
      const Colour colour = (level > 0 ? std::min(level, 1.0) : 0) * colour_of(pixel.direction);
      for (int i = 0; i < 3; ++i) {
        samples.push_back(static_cast<float>(colour[i]));
      }
    }
    return samples;
  }

  const Projections& projections_;
  const Grid& grid_;
  Interval window_;
  int left_;
  std::array<Sight, 3> sights_{};
  /// The side of a pixel, in the unit of the spacing.
  double pixel_ = 0;
};

}  // namespace

std::string preview_png(const Projections& input, const Projections& result,
                        const PreviewSettings& settings) {
  const Interval window = scan_window(input);
  const Column left(input, window, gap);
  const Column right(result, settings.shared_window ? window : map_window(result),
                     panel_width + 2 * gap);
  std::array<int, 4> tops{header_height};
  for (int row = 0; row < 3; ++row) {
    tops[row + 1] = tops[row] + std::max(left.height(row), right.height(row)) + gap;
  }

  Canvas canvas(2 * panel_width + 3 * gap, tops[3] + footer_height, dark_paper);
  left.draw_header(canvas, settings.input_title);
  right.draw_header(canvas, settings.result_title);
  for (const Column* column : {&left, &right}) {
    for (int row = 0; row < 3; ++row) {
      column->draw_view(canvas, row, tops[row], tops[row + 1] - tops[row] - gap);
    }
    column->draw_footer(canvas, tops[3]);
  }
  return canvas.png();
}

}  // namespace orisco::render
