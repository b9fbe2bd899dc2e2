#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <ostream>

#include <itkImage.h>
#include <itkMultiThreaderBase.h>
#include <itkProcessObject.h>

#include "orisco/engine/execution.h"
#include "orisco/engine/scan.h"
#include "orisco/vessel/vesselness.h"

// Before ITK 5.3, itkNewMacro takes no semicolon; from then on it needs one.
#if ITK_VERSION_MAJOR == 5 && ITK_VERSION_MINOR < 3
#define ORISCO_NEW_MACRO(Class) itkNewMacro(Class) static_assert(true)
#else
#define ORISCO_NEW_MACRO(Class) itkNewMacro(Class)
#endif

/// Between ITK's images and pipeline and Orisco's core. Private to the filters.
namespace itk::orisco_detail {

/// The core counts voxels from the start of the largest possible region.
inline orisco::Box BoxOf(const ImageBase<3>& image, const ImageRegion<3>& region) {
  orisco::Box box;
  for (unsigned axis = 0; axis < 3; ++axis) {
    box.begin[axis] =
        static_cast<int>(region.GetIndex(axis) - image.GetLargestPossibleRegion().GetIndex(axis));
    box.end[axis] = box.begin[axis] + static_cast<int>(region.GetSize(axis));
  }
  return box;
}

inline ImageRegion<3> RegionOf(const ImageBase<3>& image, const orisco::Box& box) {
  ImageRegion<3> region;
  for (unsigned axis = 0; axis < 3; ++axis) {
    region.SetIndex(axis, image.GetLargestPossibleRegion().GetIndex(axis) + box.begin[axis]);
    region.SetSize(axis, box.end[axis] - box.begin[axis]);
  }
  return region;
}

inline orisco::Box RequestedBox(const ImageBase<3>& image) {
  return BoxOf(image, image.GetRequestedRegion());
}

inline orisco::Grid GridOf(const ImageBase<3>& image) {
  orisco::Grid grid;
  grid.size = BoxOf(image, image.GetLargestPossibleRegion()).end;
  const auto& direction = image.GetDirection();
  for (unsigned axis = 0; axis < 3; ++axis) {
    grid.spacing[axis] = image.GetSpacing()[axis];
    grid.axes[axis] =
        orisco::normalized({direction(0, axis), direction(1, axis), direction(2, axis)});
  }
  for (unsigned axis = 0; axis < 3; ++axis) {
    if (std::abs(dot(grid.axes[axis], grid.axes[(axis + 1) % 3])) > 0.01) {
      throw std::invalid_argument("the image's axes are sheared; resample it to a regular grid");
    }
  }
  Point<double, 3> first;
  image.TransformIndexToPhysicalPoint(image.GetLargestPossibleRegion().GetIndex(), first);
  grid.origin = {first[0], first[1], first[2]};
  return grid;
}

/// The buffer of an image.
template <typename TImage>
auto ViewOf(TImage& image) {
  return orisco::View<std::remove_pointer_t<decltype(image.GetBufferPointer())>>{
      image.GetBufferPointer(), BoxOf(image, image.GetBufferedRegion())};
}

template <typename TImage>
orisco::Scan ScanOf(const TImage& image) {
  return {GridOf(image),
          [all = ViewOf(image)](orisco::View<float> view) { orisco::copy(all, view, view.box); }};
}

/// Calls visit(a float of the view, the same voxel's component in a vector image).
template <typename TView, typename TVectorImage, typename TVisit>
void ForEachComponent(const TView& view, TVectorImage& image, int component, const TVisit& visit) {
  const auto voxels = ViewOf(image);
  const std::ptrdiff_t components = image.GetNumberOfComponentsPerPixel();
  const orisco::Box& box = view.box;
  auto* value = view.data;
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      const std::ptrdiff_t first = &voxels(box.begin[0], y, z) - voxels.data;
      for (std::ptrdiff_t x = 0; x < box.size(0); ++x) {
        visit(*value++, voxels.data[(first + x) * components + component]);
      }
    }
  }
}

template <typename TImage>
void AllocateRequested(TImage& image) {
  image.SetBufferedRegion(image.GetRequestedRegion());
  image.Allocate();
}

/// The filter's threads, progress and abort flag.
inline orisco::Execution ExecutionOf(ProcessObject& filter) {
  orisco::Execution execution;
  execution.threads = static_cast<int>(std::min(
      filter.GetNumberOfWorkUnits(), filter.GetMultiThreader()->GetMaximumNumberOfThreads()));
  execution.progress = [&filter](double share) {
    filter.UpdateProgress(static_cast<float>(share));
    if (filter.GetAbortGenerateData()) {
      throw ProcessAborted(__FILE__, __LINE__);
    }
  };
  return execution;
}

/// Calls the function, and turns the core's refusals into ITK's exception.
template <typename TFunction>
void WithItkErrors(const ProcessObject& filter, const TFunction& function) {
  try {
    function();
  } catch (const std::invalid_argument& error) {
    throw ExceptionObject(__FILE__, __LINE__, error.what(), filter.GetNameOfClass());
  }
}

/// Sets a member of a filter, and marks the filter as modified if that is a change.
template <typename TMember, typename TValue>
void Assign(const Object& filter, TMember& member, const TValue& value) {
  if (!(member == value)) {
    member = value;
    filter.Modified();
  }
}

template <typename T>
void Print(std::ostream& stream, Indent indent, const char* name, const std::optional<T>& value,
           const char* unset = "automatic") {
  stream << indent << name << ": ";
  if (value) {
    stream << *value << '\n';
  } else {
    stream << unset << '\n';
  }
}

inline void Print(std::ostream& stream, Indent indent, const orisco::VesselnessSettings& settings) {
  stream << indent << "Model: " << (settings.model ? settings.model->name() : "automatic") << '\n';
  Print(stream, indent, "MinimumRadius", settings.min_radius);
  Print(stream, indent, "MaximumRadius", settings.max_radius);
  Print(stream, indent, "Noise", settings.noise);
  Print(stream, indent, "RemoveBackground", settings.remove_background);
  Print(stream, indent, "Limit", settings.limit);
  Print(stream, indent, "Contrast", settings.contrast, "none");
  if (const auto& window = settings.window) {
    stream << indent << "Window: " << window->low << " to " << window->high << '\n';
  }
  stream << indent << "DarkVessels: " << settings.dark << '\n'
         << indent << "HollowVessels: " << settings.hollow << '\n';
}

}  // namespace itk::orisco_detail
