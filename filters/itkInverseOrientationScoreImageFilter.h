#pragma once

#include <itkImageToImageFilter.h>
#include <itkVectorImage.h>

#include "itkOriscoBridge.h"
#include "orisco/score/score.h"

namespace itk {

/// Turns the output of OrientationScoreImageFilter back into an image. Summation streams; least
/// squares, for a score that was edited, computes the whole image.
template <typename TInputImage = VectorImage<float, 3>, typename TOutputImage = Image<float, 3>>
class InverseOrientationScoreImageFilter : public ImageToImageFilter<TInputImage, TOutputImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(InverseOrientationScoreImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);
  static_assert(std::is_floating_point_v<typename TOutputImage::PixelType>);

  using Self = InverseOrientationScoreImageFilter;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "InverseOrientationScoreImageFilter"; }

  /// The settings that the score was made with, unless those were the defaults.
  /// This always counts as a change.
  void SetScoreSettings(const orisco::ScoreSettings& settings) {
    m_ScoreSettings = settings;
    this->Modified();
  }
  const orisco::ScoreSettings& GetScoreSettings() const { return m_ScoreSettings; }

  /// Off by default.
  itkSetMacro(LeastSquares, bool);
  itkGetConstMacro(LeastSquares, bool);
  itkBooleanMacro(LeastSquares);

  /// On by default. Without the remainder, the result holds only what the wavelets cover.
  itkSetMacro(UseRemainder, bool);
  itkGetConstMacro(UseRemainder, bool);
  itkBooleanMacro(UseRemainder);

 protected:
  InverseOrientationScoreImageFilter() = default;
  ~InverseOrientationScoreImageFilter() override = default;

  void EnlargeOutputRequestedRegion(DataObject* output) override {
    if (m_LeastSquares) {
      output->SetRequestedRegionToLargestPossibleRegion();
    }
  }

  void GenerateData() override {
    using namespace orisco_detail;
    const TInputImage& input = *this->GetInput();
    TOutputImage& output = *this->GetOutput();
    AllocateRequested(output);
    const orisco::Box box = RequestedBox(output);
    WithItkErrors(*this, [&] {
      std::vector<orisco::Scan> score;
      for (unsigned volume = 0; volume < input.GetNumberOfComponentsPerPixel(); ++volume) {
        const auto read = [&input, volume](orisco::View<float> view) {
          ForEachComponent(view, input, static_cast<int>(volume),
                           [](float& to, auto from) { to = static_cast<float>(from); });
        };
        score.push_back(orisco::cropped({GridOf(input), read}, box));
      }
      const auto write = [&](orisco::View<const float> piece) {
        piece.box = orisco::shifted(piece.box, box.begin);
        orisco::copy(piece, ViewOf(output), piece.box);
      };
      using Method = orisco::ReconstructionSettings::Method;
      orisco::reconstruct(
          score, m_ScoreSettings,
          {m_LeastSquares ? Method::least_squares : Method::summation, m_UseRemainder}, write,
          ExecutionOf(*this));
    });
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    stream << indent << "Directions: " << 2 * m_ScoreSettings.directions.size() << '\n'
           << indent << "LeastSquares: " << m_LeastSquares << '\n'
           << indent << "UseRemainder: " << m_UseRemainder << '\n';
  }

 private:
  orisco::ScoreSettings m_ScoreSettings;
  bool m_LeastSquares = false;
  bool m_UseRemainder = true;
};

}  // namespace itk
