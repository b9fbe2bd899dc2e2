#pragma once

#include "orisco/wavelet/wavelet.h"

namespace orisco::wavelet::detail {

/// Throws std::invalid_argument, naming the rule, for a design that breaks one.
void check(const Design& design);

}  // namespace orisco::wavelet::detail
