#pragma once

#include <functional>

namespace orisco {

struct Maximum {
  double at;
  double value;
};

/// The highest point of a function on [from, to]: the best of `samples` even steps, refined.
/// A peak narrower than one step can be missed.
Maximum find_maximum(const std::function<double(double)>& function, double from, double to,
                     int samples);

}  // namespace orisco
