#pragma once

#include "orisco/learn/examples.h"

namespace orisco::learning {

/// The gate hides from the head what the start took for sure background. This fits it anew to the
/// probabilities that the examples have after a correction, so that it stays shut where it can.
void refit_gate(model::Layers& layers, const std::vector<Example>& examples,
                const std::vector<float>& probabilities);

}  // namespace orisco::learning
