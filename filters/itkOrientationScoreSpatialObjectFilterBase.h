#pragma once

#include "itkOrientationScoreVesselFilterBase.h"

namespace itk {

/// A vessel filter from a 3D image of any scalar type to a spatial object.
template <typename TInputImage, typename TOutputObject, typename TMaskImage>
class OrientationScoreSpatialObjectFilterBase
    : public OrientationScoreVesselFilterBase<ProcessObject, TMaskImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreSpatialObjectFilterBase);
  static_assert(TInputImage::ImageDimension == 3);

  using InputImageType = TInputImage;

  const char* GetNameOfClass() const override { return "OrientationScoreSpatialObjectFilterBase"; }

  using ProcessObject::SetInput;
  void SetInput(const InputImageType* image) {
    this->SetPrimaryInput(const_cast<InputImageType*>(image));
  }
  const InputImageType* GetInput() const {
    return static_cast<const InputImageType*>(this->GetPrimaryInput());
  }

  TOutputObject* GetOutput() { return static_cast<TOutputObject*>(this->GetPrimaryOutput()); }

 protected:
  OrientationScoreSpatialObjectFilterBase() {
    this->SetNumberOfRequiredInputs(1);
    this->SetNumberOfRequiredOutputs(1);
  }
  ~OrientationScoreSpatialObjectFilterBase() override = default;

  /// A spatial object takes no information from an image.
  void GenerateOutputInformation() override {}
};

}  // namespace itk
