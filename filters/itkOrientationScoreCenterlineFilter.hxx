#pragma once

#include "itkOrientationScoreCenterlineFilter.h"

namespace itk {

template <typename TInput, typename TMask>
OrientationScoreCenterlineFilter<TInput, TMask>::OrientationScoreCenterlineFilter() {
  this->SetNumberOfRequiredInputs(1);
  this->AddOptionalInputName("MaskImage", 1);
  this->SetNumberOfRequiredOutputs(1);
  this->SetNthOutput(0, Self::MakeOutput(0));
}

template <typename TInput, typename TMask>
auto OrientationScoreCenterlineFilter<TInput, TMask>::TubeOf(const orisco::Network::Branch& branch)
    -> typename TubeType::Pointer {
  typename TubeType::TubePointListType points(branch.points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const orisco::Vector3& position = branch.points[i].position;
    points[i].SetPositionInObjectSpace(position.x, position.y, position.z);
    points[i].SetRadiusInObjectSpace(branch.points[i].radius);
  }
  auto tube = TubeType::New();
  tube->SetPoints(points);
  tube->ComputeTangentsAndNormals();
  return tube;
}

template <typename TInput, typename TMask>
void OrientationScoreCenterlineFilter<TInput, TMask>::GenerateData() {
  using namespace orisco_detail;
  WithItkErrors(*this, [&] {
    orisco::Scan scan = ScanOf(*GetInput());
    if (const TMask* mask = GetMaskImage()) {
      scan = orisco::masked(scan, ScanOf(*mask));
    }
    WarnOfModel(*this, m_Settings, scan.grid);
    m_Network = m_FromMask ? orisco::centerlines_of_mask(scan, m_Tracing, ExecutionOf(*this))
                           : orisco::centerlines(scan, m_Settings, m_Tracing, ExecutionOf(*this));
  });
  GroupType* group = GetOutput();
  group->RemoveAllChildren();
  for (std::size_t i = 0; i < m_Network.branches.size(); ++i) {
    const auto tube = TubeOf(m_Network.branches[i]);
    tube->SetId(static_cast<int>(i));
    group->AddChild(tube);
    tube->Update();
  }
  if (m_Network.branches.empty()) {
    itkWarningMacro(<< "no vessels were found, so the network is empty");
  }
}

template <typename TInput, typename TMask>
void OrientationScoreCenterlineFilter<TInput, TMask>::PrintSelf(std::ostream& stream,
                                                                Indent indent) const {
  Superclass::PrintSelf(stream, indent);
  stream << indent << "FromMask: " << m_FromMask << '\n'
         << indent << "MinimumLength: " << m_Tracing.min_length << '\n';
  orisco_detail::Print(stream, indent, "Threshold", m_Tracing.threshold, "none");
  orisco_detail::Print(stream, indent, m_Settings);
}

}  // namespace itk
