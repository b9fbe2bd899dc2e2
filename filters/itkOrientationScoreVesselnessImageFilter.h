#pragma once

#include <itkImageToImageFilter.h>
#include <itkVector.h>

#include "itkOrientationScoreVesselFilterBase.h"
#include "orisco/vessel/vesselness.h"

namespace itk {

/// Vesselness from orientation scores, for a 3D image of any scalar type. The output is in the
/// input's unit of contrast. orisco::VesselnessSettings and VesselnessMaps give the details.
///
/// What is not set is estimated from the whole input, which is then requested whole, once. To
/// stream the input too, give complete settings, such as an earlier run's GetCompletedSettings().
template <typename TInputImage, typename TOutputImage = Image<float, 3>,
          typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreVesselnessImageFilter
    : public OrientationScoreVesselFilterBase<ImageToImageFilter<TInputImage, TOutputImage>,
                                              TMaskImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreVesselnessImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);
  static_assert(std::is_floating_point_v<typename TOutputImage::PixelType>);

  using Self = OrientationScoreVesselnessImageFilter;
  using Superclass =
      OrientationScoreVesselFilterBase<ImageToImageFilter<TInputImage, TOutputImage>, TMaskImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using MaskImageType = TMaskImage;
  using ProbabilityImageType = Image<float, 3>;
  using RadiusImageType = Image<float, 3>;
  using DirectionImageType = Image<Vector<float, 3>, 3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreVesselnessImageFilter"; }

  /// Maps the output to 0 .. 1, with 1 at this contrast.
  void SetContrast(double contrast) {
    orisco_detail::Assign(*this, this->GetModifiableSettings().contrast, contrast);
  }
  std::optional<double> GetContrast() const { return this->GetSettings().contrast; }

  /// The vessel's radius in the unit of the spacing. Off by default.
  itkSetMacro(ComputeRadius, bool);
  itkGetConstMacro(ComputeRadius, bool);
  itkBooleanMacro(ComputeRadius);
  RadiusImageType* GetRadiusOutput() {
    return static_cast<RadiusImageType*>(this->ProcessObject::GetOutput(1));
  }

  /// The vessel's unit direction in physical space. Off by default.
  itkSetMacro(ComputeDirection, bool);
  itkGetConstMacro(ComputeDirection, bool);
  itkBooleanMacro(ComputeDirection);
  DirectionImageType* GetDirectionOutput() {
    return static_cast<DirectionImageType*>(this->ProcessObject::GetOutput(2));
  }

  /// The probability that a voxel is vessel, from 0 to 1. Off by default.
  itkSetMacro(ComputeProbability, bool);
  itkGetConstMacro(ComputeProbability, bool);
  itkBooleanMacro(ComputeProbability);
  ProbabilityImageType* GetProbabilityOutput() {
    return static_cast<ProbabilityImageType*>(this->ProcessObject::GetOutput(3));
  }

  using Superclass::MakeOutput;
  DataObject::Pointer MakeOutput(ProcessObject::DataObjectPointerArraySizeType index) override;

 protected:
  OrientationScoreVesselnessImageFilter();
  ~OrientationScoreVesselnessImageFilter() override = default;

  void GenerateOutputRequestedRegion(DataObject* output) override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;
  void PrintSelf(std::ostream& stream, Indent indent) const override;

 private:
  void Store(const orisco::VesselnessMaps& maps);

  TimeStamp m_CompletionTime;
  bool m_ComputeRadius = false;
  bool m_ComputeDirection = false;
  bool m_ComputeProbability = false;
};

}  // namespace itk

#include "itkOrientationScoreVesselnessImageFilter.hxx"
