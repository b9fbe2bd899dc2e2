#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/score/harmonic_filter.h"

/// Exact filtering of a whole image that is mirrored at its faces. Its spectrum is one of cosines,
/// with entry k along an axis of n voxels at the frequency pi k / n.
namespace orisco::score {

/// In place, from an image to its spectrum, and back.
void to_spectrum(View<float> image, engine::Scheduler& scheduler);
void to_image(View<float> spectrum, engine::Scheduler& scheduler);

/// Fills whole planes with the response of the image to a filter, as a stage of the given cost.
void respond(View<const float> spectrum, const HarmonicFilter& filter, View<float> planes,
             double cost, engine::Scheduler& scheduler);

/// Adds to a spectrum the adjoint of respond() for a whole response, which it overwrites.
void add_adjoint(View<float> response, const HarmonicFilter& filter, View<float> spectrum,
                 double cost, engine::Scheduler& scheduler);

/// The inner product of two images, from their spectra, times a constant.
double inner_product(View<const float> a, View<const float> b);

}  // namespace orisco::score
