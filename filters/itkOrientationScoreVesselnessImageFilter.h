#pragma once

#include <itkImageToImageFilter.h>
#include <itkVector.h>

#include "itkOriscoBridge.h"
#include "orisco/vessel/vesselness.h"

namespace itk {

/// Vesselness from orientation scores, for a 3D image of any scalar type. The output is in the
/// input's unit of contrast. orisco::VesselnessSettings and VesselnessMaps give the details.
///
/// What is not set is estimated from the whole input, which is then requested whole, once. To
/// stream the input too, give complete settings, such as an earlier run's GetCompletedSettings().
template <typename TInputImage, typename TOutputImage = Image<float, 3>,
          typename TMaskImage = Image<unsigned char, 3>>
class OrientationScoreVesselnessImageFilter : public ImageToImageFilter<TInputImage, TOutputImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreVesselnessImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);
  static_assert(std::is_floating_point_v<typename TOutputImage::PixelType>);

  using Self = OrientationScoreVesselnessImageFilter;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;
  using MaskImageType = TMaskImage;
  using RadiusImageType = Image<float, 3>;
  using DirectionImageType = Image<Vector<float, 3>, 3>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreVesselnessImageFilter"; }

  /// In the unit of the spacing.
  void SetRadiusRange(double minimum, double maximum) {
    SetMinimumRadius(minimum);
    SetMaximumRadius(maximum);
  }
  void SetMinimumRadius(double radius) {
    orisco_detail::Assign(*this, m_Settings.min_radius, radius);
  }
  void SetMaximumRadius(double radius) {
    orisco_detail::Assign(*this, m_Settings.max_radius, radius);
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

  /// Fills vessels whose walls alone are stained.
  void SetHollowVessels(bool hollow) { orisco_detail::Assign(*this, m_Settings.hollow, hollow); }
  bool GetHollowVessels() const { return m_Settings.hollow; }
  itkBooleanMacro(HollowVessels);

  /// Clamps the intensities first.
  void SetWindow(double low, double high) {
    orisco_detail::Assign(*this, m_Settings.window, orisco::Interval{low, high});
  }

  /// Maps the output to 0 .. 1, with 1 at this contrast.
  void SetContrast(double contrast) { orisco_detail::Assign(*this, m_Settings.contrast, contrast); }

  /// All settings at once, the rarer ones too. This always counts as a change.
  void SetSettings(const orisco::VesselnessSettings& settings) {
    m_Settings = settings;
    this->Modified();
  }
  const orisco::VesselnessSettings& GetSettings() const { return m_Settings; }
  /// The settings of the last update, with their estimates.
  const orisco::VesselnessSettings& GetCompletedSettings() const { return m_CompletedSettings; }

  /// Optional, on the input's grid. Voxels where it is 0 take no part, and get 0.
  itkSetInputMacro(MaskImage, MaskImageType);
  itkGetInputMacro(MaskImage, MaskImageType);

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

  orisco::VesselnessSettings m_Settings;
  orisco::VesselnessSettings m_CompletedSettings;
  TimeStamp m_CompletionTime;
  bool m_ComputeRadius = false;
  bool m_ComputeDirection = false;
};

}  // namespace itk

#include "itkOrientationScoreVesselnessImageFilter.hxx"
