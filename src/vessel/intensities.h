#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/survey/sample.h"
#include "orisco/vessel/vesselness.h"

/// Which values of a scan take part, and which way up.
namespace orisco::vessel {

/// The scan without the settings' padding, within their window, and negated if they seek dark
/// vessels.
Scan with_bright_vessels(Scan scan, const VesselnessSettings& settings);

/// The value that surrounds an organ that was cut out, such as the zeros around a stripped brain.
/// None if the flat parts are background: if values fade into them, or only vessels were cut out.
std::optional<float> find_padding(const engine::Sample& sample);

/// A mask's rim often takes in some of the fat or air beyond it, which would make an edge. If so,
/// raises the sample to the low end of what lies further in, and returns that value.
std::optional<double> lift_dark_rim(const engine::Sample& sample, engine::Scheduler& scheduler);

/// The window that clamps a scan to a range that was found with its vessels bright.
inline Interval window_of(Interval range, bool dark) {
  return dark ? Interval{-range.high, -range.low} : range;
}

/// The nearest finite float.
float to_float(double value);

}  // namespace orisco::vessel
