#pragma once

#include <itkImageToImageFilter.h>

#include "itkOriscoBridge.h"
#include "orisco/segment/mask.h"

namespace itk {

/// A mask of the vessels in a 3D image of any scalar type: 1 in vessels, else 0. It needs no
/// threshold; orisco::segment_vessels gives the details.
///
/// Vessels are followed through the whole image, so it is requested and produced whole.
template <typename TInputImage, typename TOutputImage = Image<unsigned char, 3>,
          typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreSegmentationImageFilter
    : public ImageToImageFilter<TInputImage, TOutputImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreSegmentationImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);

  using Self = OrientationScoreSegmentationImageFilter;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using MaskImageType = TMaskImage;
  using ProbabilityImageType = Image<float, 3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreSegmentationImageFilter"; }

  /// In the unit of the spacing.
  void SetRadiusRange(double minimum, double maximum) {
    orisco_detail::Assign(*this, m_Settings.min_radius, minimum);
    orisco_detail::Assign(*this, m_Settings.max_radius, maximum);
  }

  /// Keeps the voxels above this vesselness, whatever their probability.
  void SetThreshold(double threshold) { orisco_detail::Assign(*this, m_Threshold, threshold); }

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

  /// Fills vessels whose walls alone are stained.
  void SetHollowVessels(bool hollow) { orisco_detail::Assign(*this, m_Settings.hollow, hollow); }
  bool GetHollowVessels() const { return m_Settings.hollow; }
  itkBooleanMacro(HollowVessels);

  /// All settings at once, the rarer ones too. This always counts as a change.
  void SetSettings(const orisco::VesselnessSettings& settings) {
    m_Settings = settings;
    this->Modified();
  }
  const orisco::VesselnessSettings& GetSettings() const { return m_Settings; }
  /// Of the last update: the settings with their estimates, and the size of the mask.
  const orisco::MaskSummary& GetSummary() const { return m_Summary; }

  /// Optional, on the input's grid. Voxels where it is 0 take no part, and get 0.
  itkSetInputMacro(MaskImage, MaskImageType);
  itkGetInputMacro(MaskImage, MaskImageType);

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
  orisco::VesselnessSettings m_Settings;
  std::optional<double> m_Threshold;
  orisco::MaskSummary m_Summary;
  bool m_ComputeProbability = false;
};

}  // namespace itk

#include "itkOrientationScoreSegmentationImageFilter.hxx"
