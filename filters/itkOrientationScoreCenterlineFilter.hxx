#pragma once

#include "itkOrientationScoreCenterlineFilter.h"

namespace itk {

template <typename TInput, typename TMask>
OrientationScoreCenterlineFilter<TInput, TMask>::OrientationScoreCenterlineFilter() {
  this->AddOptionalInputName("VesselsImage", 2);
  this->SetNthOutput(0, Self::MakeOutput(0));
}

template <typename TInput, typename TMask>
template <typename TAtlas>
std::map<int, orisco::NetworkMeasures>
OrientationScoreCenterlineFilter<TInput, TMask>::MeasureRegions(const TAtlas& atlas) const {
  std::map<int, orisco::NetworkMeasures> regions;
  orisco_detail::WithItkErrors(*this, [&] {
    const auto padding = m_FromMask ? std::nullopt : this->GetCompletedSettings().padding;
    regions = orisco::measure_regions(
        m_Network, orisco::where_searched(orisco_detail::ScanOf(atlas),
                                          this->MaskedScan(*this->GetInput()), padding));
  });
  return regions;
}

template <typename TInput, typename TMask>
void OrientationScoreCenterlineFilter<TInput, TMask>::GenerateData() {
  using namespace orisco_detail;
  WithItkErrors(*this, [&] {
    const orisco::Scan scan = this->MaskedScan(*this->GetInput());
    orisco::CenterlineSettings tracing = m_Tracing;
    if (const TMask* vessels = GetVesselsImage()) {
      tracing.vessels = ScanOf(*vessels);
    }
    for (const Point<double, 3>& root : m_Roots) {
      tracing.roots.push_back({root[0], root[1], root[2]});
    }
    m_Network = m_FromMask
                    ? orisco::centerlines_of_mask(scan, tracing, ExecutionOf(*this))
                    : orisco::centerlines(scan, this->Complete(scan), tracing, ExecutionOf(*this));
  });
  FillGroup(*this->GetOutput(), m_Network);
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
}

}  // namespace itk
