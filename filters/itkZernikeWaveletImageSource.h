#pragma once

#include <complex>

#include <itkGenerateImageSource.h>

#include "itkOriscoBridge.h"
#include "orisco/score/wavelet_image.h"

namespace itk {

/// A wavelet's analytic kernel, or its spectrum, centred on the voxel size / 2 of an image of any
/// size, spacing and orientation. orisco::WaveletImageSettings gives the details.
template <typename TOutputImage = Image<std::complex<float>, 3>>
class ZernikeWaveletImageSource : public GenerateImageSource<TOutputImage> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(ZernikeWaveletImageSource);
  static_assert(TOutputImage::ImageDimension == 3);

  using Self = ZernikeWaveletImageSource;
  using Superclass = GenerateImageSource<TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  ORISCO_NEW_MACRO(Self);
  const char* GetNameOfClass() const override { return "ZernikeWaveletImageSource"; }

  /// The default is that of an orientation score. This always counts as a change.
  void SetDesign(const orisco::wavelet::Design& design) {
    m_Settings.design = design;
    this->Modified();
  }
  const auto& GetDesign() const { return m_Settings.design; }

  /// In physical space. (SetDirection is the image's orientation, as for any source.)
  void SetWaveletDirection(const orisco::Vector3& direction) {
    if (length(direction - m_Settings.direction) != 0) {
      m_Settings.direction = direction;
      this->Modified();
    }
  }
  const orisco::Vector3& GetWaveletDirection() const { return m_Settings.direction; }

  /// The wavelet's ball has the radius pi / resolution; by default of the median spacing.
  void SetResolution(double length) { orisco_detail::Assign(*this, m_Settings.resolution, length); }
  std::optional<double> GetResolution() const { return m_Settings.resolution; }

  void SetSpectrum(bool spectrum) { orisco_detail::Assign(*this, m_Settings.spectrum, spectrum); }
  bool GetSpectrum() const { return m_Settings.spectrum; }
  itkBooleanMacro(Spectrum);

 protected:
  ZernikeWaveletImageSource() = default;
  ~ZernikeWaveletImageSource() override = default;

  void GenerateData() override {
    using namespace orisco_detail;
    TOutputImage& output = *this->GetOutput();
    AllocateRequested(output);
    WithItkErrors(*this, [&] {
      const orisco::Box box = RequestedBox(output);
      const std::vector<std::complex<float>> values =
          orisco::wavelet_image(m_Settings, GridOf(output), box, ExecutionOf(*this));
      std::copy(values.begin(), values.end(), output.GetBufferPointer());
    });
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    const orisco::Vector3& n = m_Settings.direction;
    stream << indent << "WaveletDirection: " << n.x << ' ' << n.y << ' ' << n.z << '\n'
           << indent << "Spectrum: " << m_Settings.spectrum << '\n';
    orisco_detail::Print(stream, indent, "Resolution", m_Settings.resolution);
  }

 private:
  orisco::WaveletImageSettings m_Settings;
};

}  // namespace itk
