#include "render/drawing/canvas.h"

#include <algorithm>
#include <iomanip>
#include <map>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "render/toolkit.h"

namespace orisco::render {
namespace {

/// The text with "?" for each character outside ASCII. VTK's font would drop those unseen, and
/// VTK throws at bytes that are not UTF-8, as a file's name may hold.
std::string ascii(std::string text) {
  std::erase_if(text, [](unsigned char byte) { return byte >> 6U == 2; });
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
  return text;
}

std::string fitted(const std::string& text, const Font& font, int room) {
  const std::string characters = ascii(text);
  const std::size_t count = characters.size();
  for (std::size_t kept = std::min<std::size_t>(count, 200); kept > 0; --kept) {
    std::string shown;
    for (std::size_t i = 0; i < kept; ++i) {
      shown += i == kept / 2 && kept < count ? "..." : "";
      shown += characters[i < kept / 2 ? i : i + count - kept];
    }
    if (toolkit().text_width(shown, font) < room) {
      return shown;
    }
  }
  return {};
}

double distance_to_segment(const Vector3& point, const Vector3& from, const Vector3& to) {
  const Vector3 step = to - from;
  const double share = dot(point - from, step) / std::max(dot(step, step), 1e-12);
  return length(point - from - std::clamp(share, 0.0, 1.0) * step);
}

}  // namespace

Raster::Raster(int width, int height, const std::vector<float>& samples, bool cubic)
    : width_(width),
      height_(height),
      between_(toolkit().interpolator(width, height, samples, cubic)) {}

Vector3 Raster::at(double x, double y) const {
  return x >= -0.5 && y >= -0.5 && x <= width_ - 0.5 && y <= height_ - 0.5 ? between_(x, y)
                                                                           : Vector3{};
}

Canvas::Canvas(int width, int height, const Colour& background)
    : width_(width), height_(height), pixels_(std::size_t{3} * width * height) {
  fill({0, 0, width, height}, background);
}

void Canvas::blend(int x, int y, const Colour& colour, double opacity) {
  if (x < 0 || y < 0 || x >= width_ || y >= height_) {
    return;
  }
  std::uint8_t* pixel = &pixels_[3 * (std::ptrdiff_t{height_ - 1 - y} * width_ + x)];
  for (int i = 0; i < 3; ++i) {
    const double paint = 255 * std::clamp(colour[i], 0.0, 1.0);
    pixel[i] = static_cast<std::uint8_t>(std::lround(pixel[i] + opacity * (paint - pixel[i])));
  }
}

void Canvas::fill(const Rectangle& area, const Colour& colour) {
  paint(area, [&](double /*x*/, double /*y*/) { return colour; });
}

void Canvas::paint(const Rectangle& area, const std::function<Colour(double, double)>& colour_at) {
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) {
      blend(area.x + x, area.y + y,
            colour_at(x - (area.width - 1) / 2.0, (area.height - 1) / 2.0 - y), 1);
    }
  }
}

// VTK's own canvas draws lines without smoothing their edges.
void Canvas::line(const std::vector<Point>& points, double width, const Colour& colour) {
  std::map<std::pair<int, int>, double> cover;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vector3 from{points[i - 1].x, points[i - 1].y};
    const Vector3 to{points[i].x, points[i].y};
    const auto span = [&](int axis) {
      return std::pair{static_cast<int>(std::min(from[axis], to[axis]) - width - 1),
                       static_cast<int>(std::max(from[axis], to[axis]) + width + 1)};
    };
    for (auto [y, bottom] = span(1); y <= bottom; ++y) {
      for (auto [x, right] = span(0); x <= right; ++x) {
        const double share = (width + 1) / 2 - distance_to_segment({x + 0.5, y + 0.5}, from, to);
        if (share > 0) {
          double& covered = cover[{x, y}];
          covered = std::clamp(share, covered, 1.0);
        }
      }
    }
  }
  for (const auto& [pixel, share] : cover) {
    blend(pixel.first, pixel.second, colour, share);
  }
}

void Canvas::write(const std::string& text, const Point& anchor, const Font& font, int room) {
  const std::string shown = fitted(text, font, room);
  const Letters letters = shown.empty() ? Letters{} : toolkit().letters(shown, font);
  const View<const std::uint8_t> cover{letters.cover.data(), letters.box};
  engine::for_each_voxel(letters.box, [&](int x, int y, int z) {
    blend(static_cast<int>(anchor.x) + x, static_cast<int>(anchor.y) - y, font.colour,
          cover(x, y, z) / 255.0);
  });
}

std::string Canvas::png() const {
  return toolkit().png(width_, height_, pixels_);
}

double round_step(double limit) {
  const double power = std::pow(10.0, std::floor(std::log10(limit)));
  if (limit >= 5 * power) {
    return 5 * power;
  }
  return limit >= 2 * power ? 2 * power : power;
}

std::string short_number(double value, int digits) {
  const bool whole = std::abs(value) >= std::pow(10.0, digits - 1) && std::abs(value) < 1e6;
  return whole ? text(std::lround(value)) : text(std::setprecision(digits), value + 0.0);
}

}  // namespace orisco::render
