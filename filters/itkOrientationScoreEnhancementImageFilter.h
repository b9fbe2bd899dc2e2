#pragma once

#include <itkImageToImageFilter.h>

#include "itkOriscoBridge.h"
#include "orisco/score/enhance.h"

namespace itk {

/// Denoises a 3D image of any scalar type, and keeps its vessels, their crossings, and its
/// intensities. Unless the noise is set it is estimated from the whole input, which is then
/// requested whole, once.
template <typename TInputImage, typename TOutputImage = Image<float, 3>>
class OrientationScoreEnhancementImageFilter
    : public ImageToImageFilter<TInputImage, TOutputImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreEnhancementImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);
  static_assert(std::is_floating_point_v<typename TOutputImage::PixelType>);

  using Self = OrientationScoreEnhancementImageFilter;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreEnhancementImageFilter"; }

  /// 1 by default. 0 changes nothing, and above 1 faint structures start to go.
  void SetStrength(double strength) { orisco_detail::Assign(*this, m_Settings.strength, strength); }
  double GetStrength() const { return m_Settings.strength; }

  /// The standard deviation of the noise.
  void SetNoise(double noise) { orisco_detail::Assign(*this, m_Settings.noise, noise); }
  std::optional<double> GetNoise() const { return m_Settings.noise; }

  /// The settings of the last update, with the noise that was estimated.
  const orisco::EnhanceSettings& GetCompletedSettings() const { return m_CompletedSettings; }

 protected:
  OrientationScoreEnhancementImageFilter() = default;
  ~OrientationScoreEnhancementImageFilter() override = default;

  void GenerateInputRequestedRegion() override {
    using namespace orisco_detail;
    auto* input = const_cast<TInputImage*>(this->GetInput());
    WithItkErrors(*this, [&] {
      input->SetRequestedRegion(RegionOf(
          *input,
          orisco::enhance_source(m_Settings, GridOf(*input), RequestedBox(*this->GetOutput()))));
    });
  }

  void GenerateData() override {
    using namespace orisco_detail;
    TOutputImage& output = *this->GetOutput();
    AllocateRequested(output);
    const auto write = [&](orisco::View<const float> piece) {
      orisco::copy(piece, ViewOf(output), piece.box);
    };
    // The pieces of a streamed output share one estimate.
    const bool is_current =
        m_CompletionTime.GetMTime() > std::max(this->GetMTime(), this->GetInput()->GetMTime());
    WithItkErrors(*this, [&] {
      m_CompletedSettings =
          orisco::enhance(ScanOf(*this->GetInput()), is_current ? m_CompletedSettings : m_Settings,
                          {write, RequestedBox(output)}, ExecutionOf(*this));
    });
    m_CompletionTime.Modified();
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    stream << indent << "Strength: " << m_Settings.strength << '\n';
    orisco_detail::Print(stream, indent, "Noise", m_Settings.noise);
  }

 private:
  orisco::EnhanceSettings m_Settings;
  orisco::EnhanceSettings m_CompletedSettings;
  TimeStamp m_CompletionTime;
};

}  // namespace itk
