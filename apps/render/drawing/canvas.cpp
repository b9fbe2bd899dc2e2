#include "render/drawing/canvas.h"

#include <algorithm>
#include <iomanip>
#include <map>

#include <vtkFreeTypeTools.h>
#include <vtkImageData.h>
#include <vtkImageInterpolator.h>
#include <vtkNew.h>
#include <vtkPNGWriter.h>
#include <vtkTextProperty.h>
#include <vtkUnsignedCharArray.h>

#include "orisco/numeric/require.h"

namespace orisco::render {
namespace {

/// At this resolution a font's size is in pixels.
constexpr int dots_per_inch = 72;

/// The text with "?" for each character outside ASCII. VTK's font would drop those unseen, and
/// VTK throws at bytes that are not UTF-8, as a file's name may hold.
std::string ascii(std::string text) {
  std::erase_if(text, [](unsigned char byte) { return byte >> 6U == 2; });
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
  return text;
}

std::string fitted(const std::string& text, vtkTextProperty* style, int room) {
  const std::string characters = ascii(text);
  const std::size_t count = characters.size();
  for (std::size_t kept = std::min<std::size_t>(count, 200); kept > 0; --kept) {
    std::string shown;
    for (std::size_t i = 0; i < kept; ++i) {
      shown += i == kept / 2 && kept < count ? "..." : "";
      shown += characters[i < kept / 2 ? i : i + count - kept];
    }
    std::array<int, 4> bounds{};
    vtkFreeTypeTools::GetInstance()->GetBoundingBox(style, shown, dots_per_inch, bounds.data());
    if (bounds[1] - bounds[0] < room) {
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

struct Raster::State {
  vtkNew<vtkImageData> image;
  vtkNew<vtkImageInterpolator> interpolator;
  int width = 0;
  int height = 0;
};

Raster::Raster(int width, int height, const std::vector<float>& samples, bool cubic)
    : state_(std::make_unique<State>()) {
  state_->width = width;
  state_->height = height;
  state_->image->SetDimensions(width, height, 1);
  state_->image->AllocateScalars(VTK_FLOAT, static_cast<int>(std::ssize(samples) / width / height));
  std::ranges::copy(samples, static_cast<float*>(state_->image->GetScalarPointer()));
  state_->interpolator->SetInterpolationMode(cubic ? VTK_CUBIC_INTERPOLATION
                                                   : VTK_LINEAR_INTERPOLATION);
  state_->interpolator->Initialize(state_->image);
}

Raster::~Raster() = default;

Vector3 Raster::at(double x, double y) const {
  std::array<double, 3> value{};
  if (x >= -0.5 && y >= -0.5 && x <= state_->width - 0.5 && y <= state_->height - 0.5) {
    state_->interpolator->InterpolateIJK(std::array{x, y, 0.0}.data(), value.data());
  }
  return {value[0], value[1], value[2]};
}

struct Canvas::State {
  vtkNew<vtkImageData> image;
  unsigned char* pixels = nullptr;
  int width = 0;
  int height = 0;
};

Canvas::Canvas(int width, int height, const Colour& background)
    : state_(std::make_unique<State>()) {
  state_->width = width;
  state_->height = height;
  state_->image->SetDimensions(width, height, 1);
  state_->image->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
  state_->pixels = static_cast<unsigned char*>(state_->image->GetScalarPointer());
  std::fill_n(state_->pixels, std::ptrdiff_t{3} * width * height, 0);
  fill({0, 0, width, height}, background);
}

Canvas::~Canvas() = default;

void Canvas::blend(int x, int y, const Colour& colour, double opacity) {
  if (x < 0 || y < 0 || x >= state_->width || y >= state_->height) {
    return;
  }
  // VTK's first row is the lowest.
  unsigned char* pixel =
      state_->pixels + 3 * (std::ptrdiff_t{state_->height - 1 - y} * state_->width + x);
  for (int i = 0; i < 3; ++i) {
    const double paint = 255 * std::clamp(colour[i], 0.0, 1.0);
    pixel[i] = static_cast<unsigned char>(std::lround(pixel[i] + opacity * (paint - pixel[i])));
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
  const vtkNew<vtkTextProperty> style;
  style->SetFontSize(font.size);
  style->SetBold(font.bold);
  constexpr std::array justifications{VTK_TEXT_LEFT, VTK_TEXT_CENTERED, VTK_TEXT_RIGHT};
  style->SetJustification(justifications[static_cast<int>(font.align)]);
  style->SetVerticalJustificationToCentered();
  const std::string shown = fitted(text, style, room);
  const vtkNew<vtkImageData> letters;
  if (shown.empty() ||
      !vtkFreeTypeTools::GetInstance()->RenderString(style, shown, dots_per_inch, letters)) {
    return;
  }
  // The extent is measured from the anchor.
  const int* extent = letters->GetExtent();
  const auto* pixel = static_cast<const unsigned char*>(letters->GetScalarPointer());
  for (int y = extent[2]; y <= extent[3]; ++y) {
    for (int x = extent[0]; x <= extent[1]; ++x, pixel += 4) {
      blend(static_cast<int>(anchor.x) + x, static_cast<int>(anchor.y) - y, font.colour,
            pixel[3] / 255.0);
    }
  }
}

std::string Canvas::png() const {
  const vtkNew<vtkPNGWriter> writer;
  writer->WriteToMemoryOn();
  writer->SetInputData(state_->image);
  writer->Write();
  vtkUnsignedCharArray* bytes = writer->GetResult();
  return {bytes->GetPointer(0), bytes->GetPointer(0) + bytes->GetNumberOfValues()};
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
