#pragma once

#include <itkImageToImageFilter.h>

#include "itkOrientationScoreVesselFilterBase.h"
#include "orisco/segment/mask.h"

namespace itk {

/// A mask of the vessels in a 3D image of any scalar type: 1 in vessels, else 0. It needs no
/// threshold; orisco::segment_vessels gives the details.
///
/// Vessels are followed through the whole image, so it is requested and produced whole.
template <typename TInputImage, typename TOutputImage = Image<unsigned char, 3>,
          typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreSegmentationImageFilter
    : public OrientationScoreVesselFilterBase<ImageToImageFilter<TInputImage, TOutputImage>,
                                              TMaskImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreSegmentationImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);

  using Self = OrientationScoreSegmentationImageFilter;
  using Superclass =
      OrientationScoreVesselFilterBase<ImageToImageFilter<TInputImage, TOutputImage>, TMaskImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using MaskImageType = TMaskImage;
  using ProbabilityImageType = Image<float, 3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreSegmentationImageFilter"; }

  /// Keeps the voxels above this vesselness, whatever their probability.
  void SetThreshold(double threshold) { orisco_detail::Assign(*this, m_Threshold, threshold); }
  std::optional<double> GetThreshold() const { return m_Threshold; }

  /// Of the last update: the settings with their estimates, and the size of the mask.
  const orisco::MaskSummary& GetSummary() const { return m_Summary; }

  /// How sure the filter is that a voxel is vessel, from 0 to 1. Off by default.
  itkSetMacro(ComputeProbability, bool);
  itkGetConstMacro(ComputeProbability, bool);
  itkBooleanMacro(ComputeProbability);
  ProbabilityImageType* GetProbabilityOutput() {
    return static_cast<ProbabilityImageType*>(this->ProcessObject::GetOutput(1));
  }

  using Superclass::MakeOutput;
  DataObject::Pointer MakeOutput(ProcessObject::DataObjectPointerArraySizeType index) override {
    return index == 1 ? DataObject::Pointer(ProbabilityImageType::New().GetPointer())
                      : Superclass::MakeOutput(index);
  }

 protected:
  OrientationScoreSegmentationImageFilter();
  ~OrientationScoreSegmentationImageFilter() override = default;

  void EnlargeOutputRequestedRegion(DataObject* output) override;
  void GenerateData() override;
  void PrintSelf(std::ostream& stream, Indent indent) const override;

 private:
  std::optional<double> m_Threshold;
  orisco::MaskSummary m_Summary;
  bool m_ComputeProbability = false;
};

}  // namespace itk

#include "itkOrientationScoreSegmentationImageFilter.hxx"
