#pragma once

#include "itkOrientationScoreVesselnessImageFilter.h"

namespace itk {

template <typename TInput, typename TOutput, typename TMask>
OrientationScoreVesselnessImageFilter<TInput, TOutput,
                                      TMask>::OrientationScoreVesselnessImageFilter() {
  this->AddOptionalInputName("MaskImage", 1);
  this->SetNumberOfRequiredOutputs(3);
  this->SetNthOutput(1, Self::MakeOutput(1));
  this->SetNthOutput(2, Self::MakeOutput(2));
}

template <typename TInput, typename TOutput, typename TMask>
DataObject::Pointer OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::MakeOutput(
    ProcessObject::DataObjectPointerArraySizeType index) {
  if (index == 1) {
    return RadiusImageType::New().GetPointer();
  }
  if (index == 2) {
    return DirectionImageType::New().GetPointer();
  }
  return Superclass::MakeOutput(index);
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::GenerateOutputRequestedRegion(
    DataObject* output) {
  if ((output == GetRadiusOutput() && !m_ComputeRadius) ||
      (output == GetDirectionOutput() && !m_ComputeDirection)) {
    itkExceptionMacro("this output needs ComputeRadiusOn() or ComputeDirectionOn()");
  }
  Superclass::GenerateOutputRequestedRegion(output);
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::GenerateInputRequestedRegion() {
  using namespace orisco_detail;
  WithItkErrors(*this, [&] {
    auto* input = const_cast<TInput*>(this->GetInput());
    const orisco::Box source =
        orisco::vesselness_source(m_Settings, GridOf(*input), RequestedBox(*this->GetOutput()));
    input->SetRequestedRegion(RegionOf(*input, source));
    if (auto* mask = const_cast<TMask*>(GetMaskImage())) {
      orisco::check_same_grid(GridOf(*input), GridOf(*mask), "the mask");
      mask->SetRequestedRegion(RegionOf(*mask, source));
    }
  });
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::GenerateData() {
  using namespace orisco_detail;
  AllocateRequested(*this->GetOutput());
  if (m_ComputeRadius) {
    AllocateRequested(*GetRadiusOutput());
  }
  if (m_ComputeDirection) {
    AllocateRequested(*GetDirectionOutput());
  }
  WithItkErrors(*this, [&] {
    orisco::Scan scan = ScanOf(*this->GetInput());
    ModifiedTimeType changed = std::max(this->GetMTime(), this->GetInput()->GetMTime());
    if (const TMask* mask = GetMaskImage()) {
      scan = orisco::masked(scan, ScanOf(*mask));
      changed = std::max(changed, mask->GetMTime());
    }
    // The pieces of a streamed output share one estimate.
    const bool is_current = m_CompletionTime.GetMTime() > changed;
    if (!is_current) {
      WarnOfModel(*this, m_Settings, scan.grid);
    }
    m_CompletedSettings =
        orisco::vesselness(scan, is_current ? m_CompletedSettings : m_Settings,
                           {[this](const orisco::VesselnessMaps& maps) { Store(maps); },
                            m_ComputeRadius, m_ComputeDirection, RequestedBox(*this->GetOutput())},
                           ExecutionOf(*this));
    m_CompletionTime.Modified();
  });
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::Store(
    const orisco::VesselnessMaps& maps) {
  using orisco_detail::ViewOf;
  const orisco::Box& box = maps.vesselness.box;
  orisco::copy(maps.vesselness, ViewOf(*this->GetOutput()), box);
  if (maps.radius) {
    orisco::copy(maps.radius, ViewOf(*GetRadiusOutput()), box);
  }
  if (maps.direction) {
    const auto directions = ViewOf(*GetDirectionOutput());
    for (int z = box.begin[2]; z < box.end[2]; ++z) {
      for (int y = box.begin[1]; y < box.end[1]; ++y) {
        for (int x = box.begin[0]; x < box.end[0]; ++x) {
          directions(x, y, z) = maps.direction(x, y, z).data();
        }
      }
    }
  }
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::PrintSelf(std::ostream& stream,
                                                                              Indent indent) const {
  Superclass::PrintSelf(stream, indent);
  orisco_detail::Print(stream, indent, m_Settings);
  stream << indent << "ComputeRadius: " << m_ComputeRadius << '\n'
         << indent << "ComputeDirection: " << m_ComputeDirection << '\n';
}

}  // namespace itk
