#pragma once

#include "itkOriscoBridge.h"

namespace itk {

/// The mask and the settings that all of Orisco's vessel filters offer. What is not set is
/// estimated from the input, and its Get function gives none. orisco::VesselnessSettings gives the
/// details.
template <typename TSuperclass, typename TMaskImage>
class OrientationScoreVesselFilterBase : public TSuperclass {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(OrientationScoreVesselFilterBase);

  using Self = OrientationScoreVesselFilterBase;
  using Superclass = TSuperclass;
  using MaskImageType = TMaskImage;

  const char* GetNameOfClass() const override { return "OrientationScoreVesselFilterBase"; }

  /// Optional, on the input's grid. Voxels where it is 0 take no part.
  itkSetInputMacro(MaskImage, MaskImageType);
  itkGetInputMacro(MaskImage, MaskImageType);

  /// In the unit of the spacing.
  void SetRadiusRange(double minimum, double maximum) {
    SetMinimumRadius(minimum);
    SetMaximumRadius(maximum);
  }
  /// None unless both ends are set.
  std::optional<orisco::Interval> GetRadiusRange() const {
    if (m_Settings.min_radius && m_Settings.max_radius) {
      return orisco::Interval{*m_Settings.min_radius, *m_Settings.max_radius};
    }
    return std::nullopt;
  }
  void SetMinimumRadius(double radius) {
    orisco_detail::Assign(*this, m_Settings.min_radius, radius);
  }
  std::optional<double> GetMinimumRadius() const { return m_Settings.min_radius; }
  void SetMaximumRadius(double radius) {
    orisco_detail::Assign(*this, m_Settings.max_radius, radius);
  }
  std::optional<double> GetMaximumRadius() const { return m_Settings.max_radius; }

  /// By default one of the built-in models is chosen from the voxels and their spacing, in mm.
  void SetModel(const orisco::Model& model) {
    orisco_detail::Assign(*this, m_Settings.model, model);
  }
  /// The name of a built-in one, or the path of a model file.
  void SetModel(const std::string& name) {
    orisco_detail::WithItkErrors(*this, [&] { SetModel(orisco::Model::named(name)); });
  }
  const std::optional<orisco::Model>& GetModel() const { return m_Settings.model; }

  /// Seeks dark vessels on a bright background.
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
  std::optional<orisco::Interval> GetWindow() const { return m_Settings.window; }

  /// All settings at once, the rarer ones too. This always counts as a change.
  void SetSettings(const orisco::VesselnessSettings& settings) {
    m_Settings = settings;
    this->Modified();
  }
  const orisco::VesselnessSettings& GetSettings() const { return m_Settings; }

  /// The settings of the last update, with their estimates.
  const orisco::VesselnessSettings& GetCompletedSettings() const { return m_CompletedSettings; }

 protected:
  OrientationScoreVesselFilterBase() { this->AddOptionalInputName("MaskImage", 1); }
  ~OrientationScoreVesselFilterBase() override = default;

  /// The image without what the mask leaves out.
  template <typename TImage>
  orisco::Scan MaskedScan(const TImage& image) const {
    const orisco::Scan scan = orisco_detail::ScanOf(image);
    const MaskImageType* mask = GetMaskImage();
    return mask == nullptr ? scan : orisco::masked(scan, orisco_detail::ScanOf(*mask));
  }

  /// Estimates what is not set, and warns if the model does not suit the scan.
  const orisco::VesselnessSettings& Complete(const orisco::Scan& scan) {
    orisco::Execution execution = orisco_detail::ExecutionOf(*this);
    execution.progress = [report = execution.progress](double /*share*/) { report(0); };
    m_CompletedSettings = orisco::complete(m_Settings, scan, execution);
    if (const std::string warning = orisco::model_warning(m_CompletedSettings, scan.grid);
        !warning.empty()) {
      itkWarningMacro(<< warning);
    }
    return m_CompletedSettings;
  }

  void PrintSelf(std::ostream& stream, Indent indent) const override {
    Superclass::PrintSelf(stream, indent);
    orisco_detail::Print(stream, indent, m_Settings);
  }

  orisco::VesselnessSettings& GetModifiableSettings() { return m_Settings; }

 private:
  orisco::VesselnessSettings m_Settings;
  orisco::VesselnessSettings m_CompletedSettings;
};

}  // namespace itk
