#pragma once

#include <string>
#include <vector>

namespace orisco::render {

/// A radial profile at two or more even steps of rho, from 0 to 1 inclusive.
struct Curve {
  std::string label;
  std::vector<double> values;
};

/// A signed image with square pixels. x runs fastest, and the first row is the lowest.
struct Cut {
  std::string title;
  int width = 0;
  int height = 0;
  std::vector<float> values;
};

/// The bytes of a PNG file: a plot of the curves and, if there are several, of their sum; below
/// it the cuts in rows of up to `columns`, each scaled to its own largest magnitude. Either list
/// may be empty. Characters outside ASCII show as "?".
/// Throws std::invalid_argument if the curves differ in length, a cut's size does not match its
/// values, or a value is not finite.
std::string wavelet_png(const std::vector<Curve>& curves, const std::vector<Cut>& cuts,
                        int columns = 4);

}  // namespace orisco::render
