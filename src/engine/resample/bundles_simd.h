#pragma once

#include "orisco/engine/resample/bundles.h"
#include "orisco/engine/resample/cubic_simd.h"

/// Cubic interpolation of bundles, with the contract of the loops in simd.h.
namespace orisco::engine::simd {

/// Row i of the result gets the whole patch of channel i, in rows of `width` values.
void interpolate_bundles(const Interpolation& plan, const BundleWindow& image, int width,
                         Matrix<float> result);

/// Only some samples of a patch of one row. Their x must rise.
void pick_bundles(const Interpolation& plan, const BundleWindow& image, std::span<const int> xs,
                  Bundle* result);

}  // namespace orisco::engine::simd
