#include "render/drawing/views.h"

#include <cmath>
#include <memory>
#include <numbers>

namespace orisco::render {
namespace {

constexpr Colour label_ink{1, 0.82, 0.35};
constexpr Colour mask_ink{1, 0.25, 0.2};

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

std::vector<float> colours_of(View<const Projections::Pixel> pixels, Interval window) {
  std::vector<float> samples;
  samples.reserve(3 * pixels.box.count());
  for (const Projections::Pixel& pixel : pixels) {
    const double level = (pixel.value - window.low) / (window.high - window.low);
    const Colour colour = (level > 0 ? std::min(level, 1.0) : 0) * colour_of(pixel.direction);
    for (int i = 0; i < 3; ++i) {
      samples.push_back(static_cast<float>(colour[i]));
    }
  }
  return samples;
}

}  // namespace

Views::Views(const Projections& projections, Interval window, Overlay overlay)
    : projections_(projections), grid_(projections.grid()), window_(window), overlay_(overlay) {
  for (int row = 0; row < 3; ++row) {
    sights_[row] = sight_of(grid_, hangings[row]);
    const double longest =
        std::max(extent_along(grid_, sights_[row].right), extent_along(grid_, sights_[row].up));
    pixel_ = std::max(pixel_, longest / Projections::shown_pixels);
  }
}

int Views::height(int row) const {
  return static_cast<int>(std::lround(extent_along(grid_, sights_[row].up) / pixel_)) + 2 * rim;
}

Point Views::place(const Vector3& position, int row, const Rectangle& panel) const {
  const Vector3 last{grid_.size[0] - 1.0, grid_.size[1] - 1.0, grid_.size[2] - 1.0};
  const Vector3 offset = 1 / pixel_ * (position - grid_.position(0.5 * last));
  return {panel.x + panel.width / 2.0 + dot(offset, sights_[row].right),
          panel.y + panel.height / 2.0 - dot(offset, sights_[row].up)};
}

std::string Views::caption() const {
  const bool maximum = projections_.kind() == Projections::Kind::maximum;
  return std::string(maximum ? "Maximum" : "Minimum") + " projections, window " +
         short_number(window_.low) + " to " + short_number(window_.high);
}

void Views::draw(Canvas& canvas, int row, const Rectangle& panel) const {
  const Sight& sight = sights_[row];
  const Picture image = picture(projections_, window_, row);
  if (overlay_.mask == nullptr) {
    canvas.paint(panel, image);
  } else {
    const Picture mask = picture(*overlay_.mask, {0, 1}, row);
    const auto is_in = [&](double x, double y) { return mask(x, y).x > 0.5; };
    canvas.paint(panel, [&](double x, double y) {
      const Colour grey = image(x, y);
      if (overlay_.style == Overlay::Style::tint) {
        return is_in(x, y) ? (0.35 + 0.65 * grey.x) * mask_ink : grey;
      }
      const bool touches = is_in(x - 1, y) || is_in(x + 1, y) || is_in(x, y - 1) || is_in(x, y + 1);
      return touches && !is_in(x, y) ? mask_ink : grey;
    });
  }

  canvas.write(sight.name, {panel.x + 6.0, panel.y + rim / 2.0}, {faint_ink});
  const auto label = [&](const Vector3& direction, int x, int y) {
    canvas.write(letters_of(direction),
                 {panel.x + (panel.width + x * (panel.width - rim)) / 2.0,
                  panel.y + (panel.height + y * (panel.height - rim)) / 2.0},
                 {label_ink, 15, Align::centre, true});
  };
  label(sight.right, 1, 0);
  label(-1 * sight.right, -1, 0);
  label(sight.up, 0, -1);
  label(-1 * sight.up, 0, 1);
}

void Views::draw_key(Canvas& canvas, const Rectangle& area) const {
  const int middle = area.y + area.height / 2;
  const double bar = round_step(130 * pixel_);
  const int bar_pixels = static_cast<int>(std::lround(bar / pixel_));
  canvas.fill({area.x + 4, middle - 2, bar_pixels, 4}, light_ink);
  canvas.write(length_label(bar), {area.x + bar_pixels + 12.0, 1.0 * middle}, {light_ink});
  constexpr std::array names{"left-right", "front-back", "head-foot"};
  for (int axis = 0; axis < 3 && projections_.has_directions(); ++axis) {
    std::array<std::uint8_t, 3> direction{};
    direction[axis] = 255;
    const int x = area.x + area.width - 105 * (3 - axis);
    canvas.fill({x, middle - 6, 12, 12}, colour_of(direction));
    canvas.write(names[axis], {x + 18.0, 1.0 * middle}, {light_ink});
  }
}

Views::Picture Views::picture(const Projections& projections, Interval window, int row) const {
  const Sight& sight = sights_[row];
  const int u = sight.axis == 0 ? 1 : 0;
  const int v = sight.axis == 2 ? 1 : 2;
  const auto raster = std::make_shared<Raster>(
      grid_.size[u], grid_.size[v], colours_of(projections.along(sight.axis), window), false);
  return [=, this](double x, double y) {
    const Vector3 offset = grid_.from_physical(pixel_ * (x * sight.right + y * sight.up));
    return raster->at(offset[u] / grid_.spacing[u] + (grid_.size[u] - 1) / 2.0,
                      offset[v] / grid_.spacing[v] + (grid_.size[v] - 1) / 2.0);
  };
}

std::string length_label(double millimetres) {
  return millimetres < 0.1 ? short_number(1000 * millimetres) + " microns"
                           : short_number(millimetres) + " mm";
}

}  // namespace orisco::render
