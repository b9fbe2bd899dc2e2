#pragma once

#include <array>
#include <vector>

namespace orisco {

/// The values that lie nearest to those given, by their weights, with a penalty on each squared
/// difference of a stencil (Whittaker, 1923). The equations are banded.
template <typename T, std::size_t Width>
std::vector<T> penalised_fit(std::vector<T> values, const std::vector<double>& weights,
                             const std::array<double, Width>& stencil,
                             const std::vector<double>& stiffness) {
  const std::size_t count = values.size();
  std::vector<std::array<double, Width>> bands(count);
  for (std::size_t i = 0; i < count; ++i) {
    bands[i][0] += weights[i];
    values[i] = weights[i] * values[i];
    for (std::size_t a = 0; a < Width && i + Width <= count; ++a) {
      for (std::size_t b = a; b < Width; ++b) {
        bands[i + a][b - a] += stiffness[i + Width / 2] * stencil[a] * stencil[b];
      }
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t a = 1; a < Width && i + a < count; ++a) {
      const double factor = bands[i][a] / bands[i][0];
      values[i + a] = values[i + a] - factor * values[i];
      for (std::size_t b = a; b < Width; ++b) {
        bands[i + a][b - a] -= factor * bands[i][b];
      }
    }
  }
  for (std::size_t i = count; i-- > 0;) {
    for (std::size_t a = 1; a < Width && i + a < count; ++a) {
      values[i] = values[i] - bands[i][a] * values[i + a];
    }
    values[i] = 1 / bands[i][0] * values[i];
  }
  return values;
}

}  // namespace orisco
