#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>

namespace orisco::io {

/// An attribute that may tell the volumes of one series apart.
struct Trait {
  enum class Kind {
    /// Slices that differ in it never belong together.
    image,
    /// It may waver within a volume.
    setting,
    /// It may advance within a volume.
    time,
    /// It differs for all slices.
    count
  };
  enum class Form { words, float32, float64, int16, uint32 };

  const char* name;
  std::uint32_t tag;
  Kind kind;
  Form form = Form::words;
};

/// The number that it spells, or 0, and its words. Both are empty if it is absent.
using TraitValue = std::pair<double, std::string>;

/// The more telling ones first. Those of odd groups are private to Siemens, GE and Philips.
inline constexpr auto traits = [] {
  using enum Trait::Kind;
  using enum Trait::Form;
  return std::to_array<Trait>(
      {{"EchoNumbers", 0x00180086, image},
       {"ImageType", 0x00080008, image},
       {"FrameType", 0x00089007, image},
       {"ComplexImageComponent", 0x00089208, image},
       {"image type", 0x0043102F, image, int16},
       {"ConvolutionKernel", 0x00181210, image},
       {"DiffusionBValue", 0x00189087, image, float64},
       {"b-value", 0x0019100C, setting},
       {"b-value", 0x00431039, setting},
       {"b-value", 0x20011003, setting, float32},
       {"DiffusionGradientOrientation", 0x00189089, setting, float64},
       {"EchoTime", 0x00180081, setting},
       {"EffectiveEchoTime", 0x00189082, setting, float64},
       {"InversionTime", 0x00180082, setting},
       {"RepetitionTime", 0x00180080, setting},
       {"FlipAngle", 0x00181314, setting},
       {"SequenceName", 0x00180024, setting},
       {"coil", 0x0051100F, setting},
       {"KVP", 0x00180060, setting},
       {"StackID", 0x00209056, time},
       {"TemporalPositionIdentifier", 0x00200100, setting},
       {"TemporalPositionIndex", 0x00209128, setting, uint32},
       {"NominalPercentageOfCardiacPhase", 0x00209241, setting, float32},
       {"NominalPercentageOfRespiratoryPhase", 0x00209245, setting, float32},
       {"AcquisitionNumber", 0x00200012, time},
       {"TriggerTime", 0x00181060, time},
       {"NominalCardiacTriggerDelayTime", 0x00209153, time, float64},
       {"FrameReferenceTime", 0x00541300, time},
       {"AcquisitionDate", 0x00080022, time},
       {"AcquisitionTime", 0x00080032, time},
       {"FrameAcquisitionDateTime", 0x00189074, time},
       {"InstanceNumber", 0x00200013, count},
       {"ContentTime", 0x00080033, time}});
}();

}  // namespace orisco::io
