#pragma once

#include "itkOrientationScoreSpatialObjectFilterBase.h"
#include "itkOriscoTube.h"
#include "orisco/trace/trace.h"

namespace itk {

/// One vessel of a 3D image of any scalar type, between points; orisco::trace gives the details.
/// The output is a tube in physical space, and GetLumen() has its cross-sections.
template <typename TInputImage, typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreTraceFilter
    : public OrientationScoreSpatialObjectFilterBase<TInputImage, TubeSpatialObject<3>,
                                                     TMaskImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreTraceFilter);

  using Self = OrientationScoreTraceFilter;
  using Superclass =
      OrientationScoreSpatialObjectFilterBase<TInputImage, TubeSpatialObject<3>, TMaskImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using TubeType = TubeSpatialObject<3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreTraceFilter"; }

  /// Two or more physical points in the lumen, in order.
  void SetPoints(const std::vector<Point<double, 3>>& points) {
    orisco_detail::Assign(*this, m_Points, points);
  }
  const std::vector<Point<double, 3>>& GetPoints() const { return m_Points; }

  /// Of the last update.
  const orisco::Lumen& GetLumen() const { return m_Lumen; }

  using Superclass::MakeOutput;
  DataObject::Pointer MakeOutput(ProcessObject::DataObjectPointerArraySizeType /*index*/) override {
    return TubeType::New().GetPointer();
  }

 protected:
  OrientationScoreTraceFilter() { this->SetNthOutput(0, Self::MakeOutput(0)); }
  ~OrientationScoreTraceFilter() override = default;

  void GenerateData() override {
    using namespace orisco_detail;
    WithItkErrors(*this, [&] {
      const orisco::Scan scan = this->MaskedScan(*this->GetInput());
      std::vector<orisco::Vector3> points;
      for (const Point<double, 3>& point : m_Points) {
        points.push_back({point[0], point[1], point[2]});
      }
      m_Lumen = orisco::trace(scan, this->Complete(scan), points, ExecutionOf(*this));
    });
    FillTube(*this->GetOutput(), orisco::network_of(m_Lumen).branches.front());
    for (const std::string& warning : m_Lumen.warnings) {
      itkWarningMacro(<< warning);
    }
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    stream << indent << "Points: " << m_Points.size() << '\n';
  }

 private:
  std::vector<Point<double, 3>> m_Points;
  orisco::Lumen m_Lumen;
};

}  // namespace itk
