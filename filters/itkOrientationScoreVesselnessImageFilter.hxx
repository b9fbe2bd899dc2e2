#pragma once

#include "itkOrientationScoreVesselnessImageFilter.h"

namespace itk {

template <typename TInput, typename TOutput, typename TMask>
OrientationScoreVesselnessImageFilter<TInput, TOutput,
                                      TMask>::OrientationScoreVesselnessImageFilter() {
  this->SetNumberOfRequiredOutputs(4);
  for (const unsigned index : {1U, 2U, 3U}) {
    this->SetNthOutput(index, Self::MakeOutput(index));
  }
}

template <typename TInput, typename TOutput, typename TMask>
DataObject::Pointer OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::MakeOutput(
    ProcessObject::DataObjectPointerArraySizeType index) {
  if (index == 1 || index == 3) {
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
      (output == GetDirectionOutput() && !m_ComputeDirection) ||
      (output == GetProbabilityOutput() && !m_ComputeProbability)) {
    itkExceptionMacro(
        "this output needs ComputeRadiusOn(), ComputeDirectionOn() or ComputeProbabilityOn()");
  }
  Superclass::GenerateOutputRequestedRegion(output);
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreVesselnessImageFilter<TInput, TOutput, TMask>::GenerateInputRequestedRegion() {
  using namespace orisco_detail;
  WithItkErrors(*this, [&] {
    auto* input = const_cast<TInput*>(this->GetInput());
    const orisco::Box source = orisco::vesselness_source(this->GetSettings(), GridOf(*input),
                                                         RequestedBox(*this->GetOutput()));
    input->SetRequestedRegion(RegionOf(*input, source));
    if (auto* mask = const_cast<TMask*>(this->GetMaskImage())) {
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
  if (m_ComputeProbability) {
    AllocateRequested(*GetProbabilityOutput());
  }
  WithItkErrors(*this, [&] {
    const orisco::Scan scan = this->MaskedScan(*this->GetInput());
    const TMask* mask = this->GetMaskImage();
    // The pieces of a streamed output share one estimate.
    if (m_CompletionTime.GetMTime() <= std::max({this->GetMTime(), this->GetInput()->GetMTime(),
                                                 mask == nullptr ? 0 : mask->GetMTime()})) {
      this->Complete(scan);
    }
    orisco::VesselnessOutput output{[this](const orisco::VesselnessMaps& maps) { Store(maps); },
                                    m_ComputeRadius, m_ComputeDirection,
                                    RequestedBox(*this->GetOutput())};
    output.probability = m_ComputeProbability;
    orisco::vesselness(scan, this->GetCompletedSettings(), output, ExecutionOf(*this));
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
  if (maps.probability) {
    orisco::copy(maps.probability, ViewOf(*GetProbabilityOutput()), box);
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
  stream << indent << "ComputeRadius: " << m_ComputeRadius << '\n'
         << indent << "ComputeDirection: " << m_ComputeDirection << '\n'
         << indent << "ComputeProbability: " << m_ComputeProbability << '\n';
}

}  // namespace itk
