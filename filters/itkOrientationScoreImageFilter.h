#pragma once

#include <itkImageToImageFilter.h>
#include <itkVectorImage.h>

#include "itkOriscoBridge.h"
#include "orisco/score/score.h"

namespace itk {

/// The orientation score of a 3D image of any scalar type, with one component for each volume of
/// orisco::ScoreLayout. The input is requested whole; the output may be streamed.
template <typename TInputImage, typename TOutputImage = VectorImage<float, 3>>
class OrientationScoreImageFilter : public ImageToImageFilter<TInputImage, TOutputImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreImageFilter);
  static_assert(TInputImage::ImageDimension == 3 && TOutputImage::ImageDimension == 3);

  using Self = OrientationScoreImageFilter;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "OrientationScoreImageFilter"; }

  /// So many evenly spread directions on the sphere; one of each antipodal pair is stored.
  void SetNumberOfDirections(int count) {
    SetWeightedDirections([&] { return orisco::sphere::even_directions(count); });
  }
  int GetNumberOfDirections() const { return 2 * static_cast<int>(m_Settings.directions.size()); }
  /// The user's own directions, in physical space.
  void SetDirections(const std::vector<orisco::Vector3>& directions) {
    SetWeightedDirections([&] { return orisco::sphere::weigh_directions(directions); });
  }
  /// Those that are stored: unit vectors, one of each antipodal pair.
  std::vector<orisco::Vector3> GetDirections() const {
    std::vector<orisco::Vector3> units;
    for (const auto& direction : m_Settings.directions) {
      units.push_back(direction.unit);
    }
    return units;
  }
  void SetPart(orisco::ScorePart part) { orisco_detail::Assign(*this, m_Settings.part, part); }
  orisco::ScorePart GetPart() const { return m_Settings.part; }

  /// All settings at once, the wavelets too. This always counts as a change.
  void SetSettings(const orisco::ScoreSettings& settings) {
    m_Settings = settings;
    this->Modified();
  }
  const orisco::ScoreSettings& GetSettings() const { return m_Settings; }

 protected:
  OrientationScoreImageFilter() = default;
  ~OrientationScoreImageFilter() override = default;

  void GenerateOutputInformation() override {
    Superclass::GenerateOutputInformation();
    orisco_detail::WithItkErrors(*this, [&] {
      this->GetOutput()->SetNumberOfComponentsPerPixel(orisco::ScoreLayout(m_Settings).volumes);
    });
  }

  void GenerateInputRequestedRegion() override {
    const_cast<TInputImage*>(this->GetInput())->SetRequestedRegionToLargestPossibleRegion();
  }

  void GenerateData() override {
    using namespace orisco_detail;
    TOutputImage& output = *this->GetOutput();
    AllocateRequested(output);
    const auto write = [&](int volume, orisco::View<const float> piece) {
      ForEachComponent(piece, output, volume, [](float from, auto& to) { to = from; });
    };
    WithItkErrors(*this, [&] {
      orisco::orientation_score(ScanOf(*this->GetInput()), m_Settings,
                                {write, RequestedBox(output)}, ExecutionOf(*this));
    });
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    stream << indent << "Directions: " << 2 * m_Settings.directions.size() << '\n'
           << indent << "Part: " << static_cast<int>(m_Settings.part) << '\n'
           << indent << "Degree: " << m_Settings.family.degree << '\n';
    orisco_detail::Print(stream, indent, "Resolution", m_Settings.resolution);
  }

 private:
  template <typename TMake>
  void SetWeightedDirections(const TMake& make) {
    orisco_detail::WithItkErrors(*this, [&] {
      const auto directions = make();
      const auto& old = m_Settings.directions;
      const auto same = [](const auto& a, const auto& b) { return length(a.unit - b.unit) == 0; };
      if (!std::equal(directions.begin(), directions.end(), old.begin(), old.end(), same)) {
        m_Settings.directions = directions;
        this->Modified();
      }
    });
  }

  orisco::ScoreSettings m_Settings;
};

}  // namespace itk
