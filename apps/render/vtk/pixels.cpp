#include <algorithm>

#include <vtkFreeTypeTools.h>
#include <vtkImageData.h>
#include <vtkImageInterpolator.h>
#include <vtkNew.h>
#include <vtkPNGWriter.h>
#include <vtkSmartPointer.h>
#include <vtkTextProperty.h>
#include <vtkUnsignedCharArray.h>

#include "render/vtk/functions.h"

namespace orisco::render::with_vtk {
namespace {

/// At this resolution a font's size is in pixels.
constexpr int dots_per_inch = 72;

template <typename Sample>
vtkNew<vtkImageData> image_of(int width, int height, std::span<const Sample> samples) {
  vtkNew<vtkImageData> image;
  image->SetDimensions(width, height, 1);
  image->AllocateScalars(vtkTypeTraits<Sample>::VTKTypeID(),
                         static_cast<int>(std::ssize(samples) / width / height));
  std::ranges::copy(samples, static_cast<Sample*>(image->GetScalarPointer()));
  return image;
}

vtkNew<vtkTextProperty> style_of(const Font& font) {
  constexpr std::array justifications{VTK_TEXT_LEFT, VTK_TEXT_CENTERED, VTK_TEXT_RIGHT};
  vtkNew<vtkTextProperty> style;
  style->SetFontSize(font.size);
  style->SetBold(font.bold);
  style->SetJustification(justifications[static_cast<int>(font.align)]);
  style->SetVerticalJustificationToCentered();
  return style;
}

}  // namespace

std::function<Vector3(double, double)> interpolator(int width, int height,
                                                    std::span<const float> samples, bool cubic) {
  const auto between = vtkSmartPointer<vtkImageInterpolator>::New();
  between->SetInterpolationMode(cubic ? VTK_CUBIC_INTERPOLATION : VTK_LINEAR_INTERPOLATION);
  // It keeps the samples.
  between->Initialize(image_of(width, height, samples));
  return [between](double x, double y) {
    std::array<double, 3> value{};
    between->InterpolateIJK(std::array{x, y, 0.0}.data(), value.data());
    return Vector3{value[0], value[1], value[2]};
  };
}

int text_width(const std::string& text, const Font& font) {
  std::array<int, 4> bounds{};
  vtkFreeTypeTools::GetInstance()->GetBoundingBox(style_of(font), text, dots_per_inch,
                                                  bounds.data());
  return bounds[1] - bounds[0];
}

Letters letters(const std::string& text, const Font& font) {
  const vtkNew<vtkImageData> image;
  if (!vtkFreeTypeTools::GetInstance()->RenderString(style_of(font), text, dots_per_inch, image)) {
    return {};
  }
  const int* extent = image->GetExtent();
  Letters result{{{extent[0], extent[2], 0}, {extent[1] + 1, extent[3] + 1, 1}}, {}};
  const auto* rgba = static_cast<const std::uint8_t*>(image->GetScalarPointer());
  for (std::ptrdiff_t i = 0; i < result.box.count(); ++i) {
    result.cover.push_back(rgba[4 * i + 3]);
  }
  return result;
}

std::string png(int width, int height, std::span<const std::uint8_t> pixels) {
  const vtkNew<vtkPNGWriter> writer;
  writer->WriteToMemoryOn();
  writer->SetInputData(image_of(width, height, pixels));
  writer->Write();
  vtkUnsignedCharArray* bytes = writer->GetResult();
  return {bytes->GetPointer(0), bytes->GetPointer(0) + bytes->GetNumberOfValues()};
}

}  // namespace orisco::render::with_vtk
