#pragma once

#include "itkOrientationScoreSpatialObjectFilterBase.h"
#include "itkOriscoTube.h"
#include "orisco/network/centerlines.h"
#include "orisco/network/regions.h"

namespace itk {

/// The network of the vessels in a 3D image of any scalar type; orisco::centerlines gives the
/// details. The output is a group with a tube for each branch, in physical space. A tube's id is
/// its branch's index in GetNetwork(), which also tells how the branches meet.
template <typename TInputImage, typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreCenterlineFilter
    : public OrientationScoreSpatialObjectFilterBase<TInputImage, GroupSpatialObject<3>,
                                                     TMaskImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreCenterlineFilter);

  using Self = OrientationScoreCenterlineFilter;
  using Superclass =
      OrientationScoreSpatialObjectFilterBase<TInputImage, GroupSpatialObject<3>, TMaskImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using MaskImageType = TMaskImage;
  using GroupType = GroupSpatialObject<3>;
  using TubeType = TubeSpatialObject<3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreCenterlineFilter"; }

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
  std::optional<double> GetThreshold() const { return m_Tracing.threshold; }

  /// Of the last update.
  const orisco::Network& GetNetwork() const { return m_Network; }
  /// Its measures within each label of an atlas on the input's grid; see orisco::measure_regions.
  template <typename TAtlas>
  std::map<int, orisco::NetworkMeasures> MeasureRegions(const TAtlas& atlas) const;

  using Superclass::MakeOutput;
  DataObject::Pointer MakeOutput(ProcessObject::DataObjectPointerArraySizeType /*index*/) override {
    return orisco_detail::TubeGroup::New().GetPointer();
  }

 protected:
  OrientationScoreCenterlineFilter();
  ~OrientationScoreCenterlineFilter() override = default;

  void GenerateData() override;
  void PrintSelf(std::ostream& stream, Indent indent) const override;

 private:
  orisco::CenterlineSettings m_Tracing;
  std::vector<Point<double, 3>> m_Roots;
  bool m_FromMask = false;
  orisco::Network m_Network;
};

}  // namespace itk

#include "itkOrientationScoreCenterlineFilter.hxx"
