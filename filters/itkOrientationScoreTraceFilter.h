#pragma once

#include <itkTubeSpatialObject.h>

#include "itkOriscoBridge.h"
#include "itkOriscoTube.h"
#include "orisco/trace/trace.h"

namespace itk {

/// One vessel of a 3D image of any scalar type, between points; orisco::trace gives the details.
/// The output is a tube in physical space, and GetLumen() has its cross-sections.
template <typename TInputImage, typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreTraceFilter : public ProcessObject {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreTraceFilter);
  static_assert(TInputImage::ImageDimension == 3);

  using Self = OrientationScoreTraceFilter;
  using Superclass = ProcessObject;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using InputImageType = TInputImage;
  using MaskImageType = TMaskImage;
  using TubeType = TubeSpatialObject<3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreTraceFilter"; }

  using Superclass::SetInput;
  void SetInput(const InputImageType* image) {
    this->SetPrimaryInput(const_cast<InputImageType*>(image));
  }
  const InputImageType* GetInput() const {
    return static_cast<const InputImageType*>(this->GetPrimaryInput());
  }

  /// Optional, on the input's grid. Voxels where it is 0 take no part.
  itkSetInputMacro(MaskImage, MaskImageType);
  itkGetInputMacro(MaskImage, MaskImageType);

  /// Two or more physical points in the lumen, in order.
  void SetPoints(const std::vector<Point<double, 3>>& points) {
    orisco_detail::Assign(*this, m_Points, points);
  }
  const std::vector<Point<double, 3>>& GetPoints() const { return m_Points; }

  /// All settings of the vesselness at once. This always counts as a change.
  void SetSettings(const orisco::VesselnessSettings& settings) {
    m_Settings = settings;
    this->Modified();
  }
  const orisco::VesselnessSettings& GetSettings() const { return m_Settings; }

  TubeType* GetOutput() { return static_cast<TubeType*>(this->GetPrimaryOutput()); }

  /// Of the last update.
  const orisco::Lumen& GetLumen() const { return m_Lumen; }

  using Superclass::MakeOutput;
  DataObject::Pointer MakeOutput(DataObjectPointerArraySizeType /*index*/) override {
    return TubeType::New().GetPointer();
  }

 protected:
  OrientationScoreTraceFilter() {
    this->SetNumberOfRequiredInputs(1);
    this->AddOptionalInputName("MaskImage", 1);
    this->SetNumberOfRequiredOutputs(1);
    this->SetNthOutput(0, Self::MakeOutput(0));
  }
  ~OrientationScoreTraceFilter() override = default;

  /// A tube takes no information from an image.
  void GenerateOutputInformation() override {}

  void GenerateData() override {
    using namespace orisco_detail;
    WithItkErrors(*this, [&] {
      const MaskImageType* mask = GetMaskImage();
      const orisco::Scan scan = mask == nullptr
                                    ? ScanOf(*GetInput())
                                    : orisco::masked(ScanOf(*GetInput()), ScanOf(*mask));
      std::vector<orisco::Vector3> points;
      for (const Point<double, 3>& point : m_Points) {
        points.push_back({point[0], point[1], point[2]});
      }
      WarnOfModel(*this, m_Settings, scan.grid);
      m_Lumen = orisco::trace(scan, m_Settings, points, ExecutionOf(*this));
    });
    FillTube(*GetOutput(), orisco::network_of(m_Lumen).branches.front());
    for (const std::string& warning : m_Lumen.warnings) {
      itkWarningMacro(<< warning);
    }
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    stream << indent << "Points: " << m_Points.size() << '\n';
    orisco_detail::Print(stream, indent, m_Settings);
  }

 private:
  orisco::VesselnessSettings m_Settings;
  std::vector<Point<double, 3>> m_Points;
  orisco::Lumen m_Lumen;
};

}  // namespace itk
