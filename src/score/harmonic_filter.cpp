#include "orisco/score/harmonic_filter.h"

#include <cmath>
#include <map>
#include <numbers>

namespace orisco::score {
namespace {

/// Linear interpolation in such a table is good to 1e-5 even for the narrowest profiles.
constexpr int table_steps = 4096;

HarmonicFilter::Table tabulate(std::span<const wavelet::Wavelet> wavelets, int l) {
  auto table = std::make_shared<std::vector<float>>(table_steps + 2);
  // A cut series need not vanish at the origin, but a wavelet has no mean: entry 0 stays 0.
  for (int i = 1; i < table_steps; ++i) {
    for (const wavelet::Wavelet& wavelet : wavelets) {
      (*table)[i] += static_cast<float>(wavelet.radial(l, 1.0 * i / table_steps));
    }
  }
  return table;
}

}  // namespace

HarmonicFilter::HarmonicFilter(const Grid& grid, double ball, sphere::Harmonic harmonic,
                               Table radial)
    : harmonic_(harmonic),
      odd_{is_odd(harmonic, 0), is_odd(harmonic, 1), is_odd(harmonic, 2)},
      radial_(std::move(radial)) {
  for (int axis = 0; axis < 3; ++axis) {
    const double step = std::numbers::pi / (grid.size[axis] * grid.spacing[axis] * ball);
    for (int k = 0; k < grid.size[axis]; ++k) {
      frequencies_[axis].push_back(static_cast<float>(k * step));
    }
  }
  const int m = std::abs(harmonic.m);
  const double sign = std::ranges::count(odd_, true) >= 2 ? -1 : 1;  // Each sine brings an i.
  factor_ =
      static_cast<float>(sign * sphere::real_harmonics(m, {1, 0, 0})[sphere::index_of({m, m})]);
  const auto ratio = [m](int l) { return std::sqrt((4.0 * l * l - 1) / (l * l - m * m)); };
  for (int l = m + 1; l <= harmonic.l; ++l) {
    recursion_.push_back({static_cast<float>(ratio(l)),
                          static_cast<float>(l == m + 1 ? 0 : ratio(l) / ratio(l - 1))});
  }
}

// Each step runs along the whole row, so that the compiler can use vectors.
const float* HarmonicFilter::row(int y, int z, engine::Scratch& scratch) const {
  const std::vector<float>& kx = frequencies_[0];
  const float ky = frequencies_[1][y];
  const float kz = frequencies_[2][z];
  const std::ptrdiff_t width = std::ssize(kx);
  float* current = scratch.hold(5 * width);
  float* previous = current + width;
  float* inverse_length = previous + width;
  float* real = inverse_length + width;
  float* imaginary = real + width;
  std::fill_n(current, 5 * width, 0);

  const float* table = radial_->data();
  std::ptrdiff_t inside = 0;
  for (; inside < width; ++inside) {
    const float rho = std::sqrt(kx[inside] * kx[inside] + ky * ky + kz * kz);
    if (rho >= 1) {
      break;
    }
    const float place = rho * table_steps;
    const auto below = static_cast<int>(place);
    const float beyond = place - static_cast<float>(below);
    real[inside] = factor_ * (table[below] + beyond * (table[below + 1] - table[below]));
    inverse_length[inside] = rho > 0 ? 1 / rho : 0;
  }
  for (int power = 0; power < std::abs(harmonic_.m); ++power) {
    for (std::ptrdiff_t x = 0; x < inside; ++x) {
      const float next = (real[x] * kx[x] - imaginary[x] * ky) * inverse_length[x];
      imaginary[x] = (real[x] * ky + imaginary[x] * kx[x]) * inverse_length[x];
      real[x] = next;
    }
  }
  std::copy_n(harmonic_.m < 0 ? imaginary : real, inside, current);
  for (const auto [a, b] : recursion_) {
    for (std::ptrdiff_t x = 0; x < inside; ++x) {
      previous[x] = a * kz * inverse_length[x] * current[x] - b * previous[x];
    }
    std::swap(current, previous);
  }
  return current;
}

std::vector<HarmonicFilter> harmonic_filters(std::span<const wavelet::Wavelet> wavelets,
                                             const Grid& grid, double ball,
                                             const std::vector<sphere::Harmonic>& harmonics) {
  std::map<int, HarmonicFilter::Table> tables;
  std::vector<HarmonicFilter> filters;
  for (const sphere::Harmonic harmonic : harmonics) {
    HarmonicFilter::Table& table = tables[harmonic.l];
    if (!table) {
      table = tabulate(wavelets, harmonic.l);
    }
    filters.emplace_back(grid, ball, harmonic, table);
  }
  return filters;
}

}  // namespace orisco::score
