#pragma once

#include "itkOrientationScoreCenterlineFilter.h"

namespace itk {

template <typename TInput, typename TMask>
OrientationScoreCenterlineFilter<TInput, TMask>::OrientationScoreCenterlineFilter() {
  this->SetNumberOfRequiredInputs(1);
  this->AddOptionalInputName("MaskImage", 1);
  this->AddOptionalInputName("VesselsImage", 2);
  this->SetNumberOfRequiredOutputs(1);
  this->SetNthOutput(0, Self::MakeOutput(0));
}

template <typename TInput, typename TMask>
orisco::Scan OrientationScoreCenterlineFilter<TInput, TMask>::MaskedScan() const {
  const orisco::Scan scan = orisco_detail::ScanOf(*GetInput());
  const TMask* mask = GetMaskImage();
  return mask == nullptr ? scan : orisco::masked(scan, orisco_detail::ScanOf(*mask));
}

template <typename TInput, typename TMask>
template <typename TAtlas>
std::map<int, orisco::NetworkMeasures>
OrientationScoreCenterlineFilter<TInput, TMask>::MeasureRegions(const TAtlas& atlas) const {
  std::map<int, orisco::NetworkMeasures> regions;
  orisco_detail::WithItkErrors(*this, [&] {
    regions = orisco::measure_regions(
        m_Network, orisco::where_searched(orisco_detail::ScanOf(atlas), MaskedScan(), m_Padding));
  });
  return regions;
}

template <typename TInput, typename TMask>
void OrientationScoreCenterlineFilter<TInput, TMask>::GenerateData() {
  using namespace orisco_detail;
  WithItkErrors(*this, [&] {
    const orisco::Scan scan = MaskedScan();
    orisco::CenterlineSettings tracing = m_Tracing;
    if (const TMask* vessels = GetVesselsImage()) {
      tracing.vessels = ScanOf(*vessels);
    }
    for (const Point<double, 3>& root : m_Roots) {
      tracing.roots.push_back({root[0], root[1], root[2]});
    }
    if (m_FromMask) {
      m_Padding.reset();
      m_Network = orisco::centerlines_of_mask(scan, tracing, ExecutionOf(*this));
      return;
    }
    WarnOfModel(*this, m_Settings, scan.grid);
    orisco::Execution surveying = ExecutionOf(*this);
    surveying.progress = nullptr;
    const orisco::VesselnessSettings completed = orisco::complete(m_Settings, scan, surveying);
    m_Padding = completed.padding;
    m_Network = orisco::centerlines(scan, completed, tracing, ExecutionOf(*this));
  });
  GroupType* group = GetOutput();
  group->RemoveAllChildren();
  for (std::size_t i = 0; i < m_Network.branches.size(); ++i) {
    const auto tube = TubeType::New();
    FillTube(*tube, m_Network.branches[i]);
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
