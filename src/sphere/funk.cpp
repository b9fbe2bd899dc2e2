#include "orisco/sphere/funk.h"

#include <cmath>

#include "orisco/numeric/require.h"
#include "orisco/sphere/harmonics.h"

namespace orisco::sphere {

double funk_eigenvalue(int l) {
  require(l >= 0, "l must not be negative, but is ", l);
  return l % 2 == 0 ? std::legendre(static_cast<unsigned>(l), 0.0) : 0;
}

std::vector<double> funk_transform(std::vector<double> coefficients) {
  const auto count = static_cast<int>(coefficients.size());
  const auto degrees = static_cast<int>(std::lround(std::sqrt(count)));
  require(degrees * degrees == count, "the harmonics up to a degree L number (L + 1)^2, not ",
          count);
  for (int l = 0; l < degrees; ++l) {
    const double factor = funk_eigenvalue(l);
    for (int m = -l; m <= l; ++m) {
      coefficients[index_of({l, m})] *= factor;
    }
  }
  return coefficients;
}

}  // namespace orisco::sphere
