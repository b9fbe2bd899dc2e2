#include "orisco/vessel/readout/network.h"

namespace orisco::vessel::readout {

std::span<const float> trained_weights() {
  static const std::vector<float> weights{
#include "orisco/vessel/readout/weights.inc"
  };
  return weights;
}

}  // namespace orisco::vessel::readout
