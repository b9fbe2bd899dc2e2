#pragma once

#include <itkGroupSpatialObject.h>
#include <itkTubeSpatialObject.h>

#include "itkOriscoBridge.h"
#include "itkOriscoTube.h"
#include "orisco/network/centerlines.h"
#include "orisco/network/regions.h"

namespace itk {

/// The network of the vessels in a 3D image of any scalar type; orisco::centerlines gives the
/// details. The output is a group with a tube for each branch, in physical space. A tube's id is
/// its branch's index in GetNetwork(), which also tells how the branches meet.
template <typename TInputImage, typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreCenterlineFilter : public ProcessObject {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreCenterlineFilter);
  static_assert(TInputImage::ImageDimension == 3);

  using Self = OrientationScoreCenterlineFilter;
  using Superclass = ProcessObject;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using InputImageType = TInputImage;
  using MaskImageType = TMaskImage;
  using GroupType = GroupSpatialObject<3>;
  using TubeType = TubeSpatialObject<3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreCenterlineFilter"; }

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

  /// Optional, on the input's grid: a corrected mask of the vessels, which gives the lines.
  itkSetInputMacro(VesselsImage, MaskImageType);
  itkGetInputMacro(VesselsImage, MaskImageType);

  /// Physical points in vessels. The branches of GetNetwork() then have their lineage.
  void SetRoots(const std::vector<Point<double, 3>>& roots) {
    orisco_detail::Assign(*this, m_Roots, roots);
  }
  const std::vector<Point<double, 3>>& GetRoots() const { return m_Roots; }

  /// The deviations of the point spread along the image's axes. By default they are fitted.
  void SetBlur(double x, double y, double z) {
    orisco_detail::Assign(*this, m_Tracing.blur, std::array<double, 3>{x, y, z});
  }
  const std::optional<std::array<double, 3>>& GetBlur() const { return m_Tracing.blur; }

  /// The input is a mask of the vessels, which then gives the radii too. Off by default.
  itkSetMacro(FromMask, bool);
  itkGetConstMacro(FromMask, bool);
  itkBooleanMacro(FromMask);

  /// Also drops the end branches and the parts that are shorter, in the unit of the spacing.
  void SetMinimumLength(double length) {
    orisco_detail::Assign(*this, m_Tracing.min_length, length);
  }
  double GetMinimumLength() const { return m_Tracing.min_length; }

  /// Traces the voxels above this vesselness, or above this value of a mask.
  void SetThreshold(double threshold) {
    orisco_detail::Assign(*this, m_Tracing.threshold, threshold);
  }

  /// In the unit of the spacing.
  void SetRadiusRange(double minimum, double maximum) {
    orisco_detail::Assign(*this, m_Settings.min_radius, minimum);
    orisco_detail::Assign(*this, m_Settings.max_radius, maximum);
  }

  /// By default one of the built-in models is chosen from the voxels and their spacing, in mm.
  void SetModel(const orisco::Model& model) {
    orisco_detail::Assign(*this, m_Settings.model, model);
  }
  /// The name of a built-in one, or the path of a model file.
  void SetModel(const std::string& name) { SetModel(orisco_detail::ModelNamed(*this, name)); }
  const std::optional<orisco::Model>& GetModel() const { return m_Settings.model; }

  void SetDarkVessels(bool dark) { orisco_detail::Assign(*this, m_Settings.dark, dark); }
  bool GetDarkVessels() const { return m_Settings.dark; }
  itkBooleanMacro(DarkVessels);

  /// All settings of the vesselness at once. This always counts as a change.
  void SetSettings(const orisco::VesselnessSettings& settings) {
    m_Settings = settings;
    this->Modified();
  }
  const orisco::VesselnessSettings& GetSettings() const { return m_Settings; }

  GroupType* GetOutput() { return static_cast<GroupType*>(this->GetPrimaryOutput()); }
  /// Of the last update.
  const orisco::Network& GetNetwork() const { return m_Network; }
  /// Its measures within each label of an atlas on the input's grid; see orisco::measure_regions.
  template <typename TAtlas>
  std::map<int, orisco::NetworkMeasures> MeasureRegions(const TAtlas& atlas) const;

  using Superclass::MakeOutput;
  DataObject::Pointer MakeOutput(DataObjectPointerArraySizeType /*index*/) override {
    return GroupType::New().GetPointer();
  }

 protected:
  OrientationScoreCenterlineFilter();
  ~OrientationScoreCenterlineFilter() override = default;

  /// A group takes no information from an image.
  void GenerateOutputInformation() override {}
  void GenerateData() override;
  void PrintSelf(std::ostream& stream, Indent indent) const override;

 private:
  orisco::Scan MaskedScan() const;

  orisco::VesselnessSettings m_Settings;
  orisco::CenterlineSettings m_Tracing;
  std::vector<Point<double, 3>> m_Roots;
  bool m_FromMask = false;
  orisco::Network m_Network;
  std::optional<double> m_Padding;
};

}  // namespace itk

#include "itkOrientationScoreCenterlineFilter.hxx"
