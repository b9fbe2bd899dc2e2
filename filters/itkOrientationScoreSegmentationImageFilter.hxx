#pragma once

#include "itkOrientationScoreSegmentationImageFilter.h"

namespace itk {

template <typename TInput, typename TOutput, typename TMask>
OrientationScoreSegmentationImageFilter<TInput, TOutput,
                                        TMask>::OrientationScoreSegmentationImageFilter() {
  this->SetNumberOfRequiredOutputs(2);
  this->SetNthOutput(1, Self::MakeOutput(1));
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreSegmentationImageFilter<TInput, TOutput, TMask>::EnlargeOutputRequestedRegion(
    DataObject* output) {
  if (output == GetProbabilityOutput() && !m_ComputeProbability) {
    itkExceptionMacro("this output needs ComputeProbabilityOn()");
  }
  output->SetRequestedRegionToLargestPossibleRegion();
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreSegmentationImageFilter<TInput, TOutput, TMask>::GenerateData() {
  using namespace orisco_detail;
  const auto writer_for = [](auto& image) {
    AllocateRequested(image);
    return [all = ViewOf(image)](orisco::View<const float> piece) {
      orisco::copy(piece, all, piece.box);
    };
  };
  orisco::MaskOutput output{writer_for(*this->GetOutput())};
  if (m_ComputeProbability) {
    output.probability = writer_for(*GetProbabilityOutput());
  }
  WithItkErrors(*this, [&] {
    const orisco::Scan scan = this->MaskedScan(*this->GetInput());
    m_Summary = orisco::segment_vessels(scan, this->Complete(scan), m_Threshold, output,
                                        ExecutionOf(*this));
  });
  if (m_Summary.voxels == 0 || orisco::looks_inverted(m_Summary.settings)) {
    itkWarningMacro(<< (m_Summary.voxels == 0 ? "the mask is empty" : "the vessels look inverted")
                    << "; try DarkVessels" << (this->GetDarkVessels() ? "Off()" : "On()"));
  }
}

template <typename TInput, typename TOutput, typename TMask>
void OrientationScoreSegmentationImageFilter<TInput, TOutput, TMask>::PrintSelf(
    std::ostream& stream, Indent indent) const {
  Superclass::PrintSelf(stream, indent);
  orisco_detail::Print(stream, indent, "Threshold", m_Threshold, "none");
  stream << indent << "ComputeProbability: " << m_ComputeProbability << '\n';
}

}  // namespace itk
