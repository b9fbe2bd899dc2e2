#include "base/vessel_settings.h"

namespace orisco {
namespace {

using Member = Setting::Member;

template <auto member>
Member plain(VesselnessSettings& settings) {
  return &(settings.*member);
}

template <typename Kind, auto member>
Member as(VesselnessSettings& settings) {
  return Kind{&(settings.*member)};
}

std::vector<Setting> declared() {
  using enum Option::Type;
  using enum VesselnessMethod;
  using S = VesselnessSettings;
  return {
      {as<Setting::Length, &S::min_radius>,
       {"min-radius",
        number,
        "R",
        "The radius of the thinnest vessels to find: in mm, or as 12um or 8vox. By default all are "
        "found that the grid shows.",
        {"Smallest radius (mm)", false, "0", "0", "50", "0.1"}}},
      {as<Setting::Length, &S::max_radius>,
       {"max-radius",
        number,
        "R",
        "The radius of the widest vessels to find. By default it is about 50 voxels.",
        {"Largest radius (mm)", false, "0", "0", "100", "0.1"}}},
      {plain<&S::weights>,
       {"weights",
        list,
        "W,W,...",
        "Sum the scales with these weights, from the thinnest to the widest. This weighted measure "
        "follows fixed rules, and takes the place of the model.",
        {"Scale weights", true}},
       weighted},
      {plain<&S::noise>,
       {"noise",
        number,
        "SIGMA",
        "The standard deviation of the noise. By default it is estimated.",
        {"Noise level", true, "-1", "-1", "100000", "1"}}},
      {as<Setting::Switch, &S::remove_background>,
       {"background",
        choice,
        "auto|keep|remove",
        "remove uses the weighted measure, and first takes away all that is wider than the "
        "vessels. auto does so in that measure where organs have strong edges.",
        {"Background", true}},
       weighted},
      {plain<&S::limit>,
       {"limit",
        number,
        "C",
        "Use the weighted measure, and cut off contrast above this, so that bone does not "
        "outshine; inf for never.",
        {"Contrast limit", true, "0", "0", "100000", "1"}},
       weighted},
      {plain<&S::statistics>,
       {"statistics", list, "S,S,...",
        "What an earlier run took from its whole scan, as it printed them, to treat this scan "
        "alike."},
       read_out},
      {plain<&S::model>,
       {"model",
        text,
        "NAME|FILE",
        "The kind of scan: general, ct, mr, fluorescence or octa; or a file from orisco learn. By "
        "default it is chosen from the voxels and their size.",
        {"Model"}},
       read_out},
      {as<Setting::NumberOrNone, &S::padding>,
       {"padding", text, "V|none",
        "Leave out the voxels of this value, such as the zeros around a stripped brain. By default "
        "padding is recognised."}},
      {plain<&S::hollow>,
       {"hollow", flag, "", "Fill vessels whose walls alone are stained.", {"Hollow vessels"}}},
      {plain<&S::dark>,
       {"dark", flag, "", "Find dark vessels on a bright background.", {"Dark vessels"}}},
      {plain<&S::window>,
       {"window",
        numbers,
        "LOW HIGH",
        "Clamp the intensities to this range first, such as 80 to 220 HU.",
        {"Intensity window", true}}},
      {[](S& settings) { return Member(&settings.wavelet.degree); },
       {"degree",
        integer,
        "L",
        "The highest degree of the harmonics, from 2 to 16; 6 by default. Higher is sharper in "
        "angle, and slower.",
        {"Angular degree", true, "6", "2", "16", "2"}}},
      {plain<&S::contrast>,
       {"contrast",
        number,
        "C",
        "Map the result to 0..1, with 1 at this contrast.",
        {"Contrast for 1", true, "0", "0", "100000", "1"}}}};
}

}  // namespace

std::string Setting::keyword() const {
  std::string name = option.name;
  std::ranges::replace(name, '-', '_');
  return name;
}

std::span<const Setting> vessel_settings() {
  static const std::vector<Setting> all = declared();
  return all;
}

const Setting& setting_named(std::string_view name) {
  return *std::ranges::find(
      vessel_settings(), name, [](const Setting& setting) -> auto& { return setting.option.name; });
}

}  // namespace orisco
