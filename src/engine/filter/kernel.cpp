#include "orisco/engine/filter/kernel.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orisco/engine/filter/octant.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {
namespace {

using std::numbers::pi;

/// 1 up to `flat` times the halo, then half a cosine wave down to 0 just beyond the halo.
double fade(int offset, int halo, double flat) {
  const double along = (offset / (halo + 1.0) - flat) / (1 - flat);
  return along <= 0 ? 1 : (1 + std::cos(pi * along)) / 2;
}

/// The frequency of sample i of `count` between 0 and the Nyquist limit, in radians per voxel.
double frequency(int i, int count) {
  return pi * (i + 0.5) / count;
}

/// The spectrum of each harmonic on the positive octant of frequencies.
std::vector<std::vector<double>> sample_spectra(const wavelet::Wavelet& wavelet, double ball,
                                                const std::array<double, 3>& spacing,
                                                const std::vector<sphere::Harmonic>& harmonics,
                                                const Index3& samples) {
  const Box octant{{}, samples};
  std::vector spectra(harmonics.size(), std::vector<double>(octant.count()));
  std::vector<double> radial(wavelet.degree() + 1);
  for_each_voxel(octant, [&](int x, int y, int z) {
    const Vector3 k{frequency(x, samples[0]) / spacing[0], frequency(y, samples[1]) / spacing[1],
                    frequency(z, samples[2]) / spacing[2]};
    if (length(k) >= ball) {
      return;
    }
    for (int l = 0; l <= wavelet.degree(); ++l) {
      radial[l] = wavelet.radial(l, length(k) / ball);
    }
    const std::vector<double> angular = sphere::real_harmonics(wavelet.degree(), normalized(k));
    for (std::size_t i = 0; i < harmonics.size(); ++i) {
      View<double>{spectra[i].data(), octant}(x, y, z) =
          radial[harmonics[i].l] * angular[index_of(harmonics[i])];
    }
  });
  return spectra;
}

/// Takes a smooth bump from an even kernel so that its taps sum to zero.
void remove_mean(Kernel& kernel) {
  const Index3& halo = kernel.halo;
  const View<double> taps{kernel.octant.data(), {{}, {halo[0] + 1, halo[1] + 1, halo[2] + 1}}};
  const auto bump = [&](int x, int y, int z) {
    return fade(x, halo[0], 0) * fade(y, halo[1], 0) * fade(z, halo[2], 0);
  };
  double kernel_sum = 0;
  double bump_sum = 0;
  for_each_voxel(taps.box, [&](int x, int y, int z) {
    const int copies = (x > 0 ? 2 : 1) * (y > 0 ? 2 : 1) * (z > 0 ? 2 : 1);
    kernel_sum += copies * taps(x, y, z);
    bump_sum += copies * bump(x, y, z);
  });
  for_each_voxel(taps.box, [&](int x, int y, int z) {
    taps(x, y, z) -= kernel_sum / bump_sum * bump(x, y, z);
  });
}

Kernel kernel_from_spectrum(std::vector<double> spectrum, const Index3& samples, const Index3& halo,
                            const std::array<bool, 3>& odd) {
  constexpr double flat_share = 0.6;
  Index3 size = samples;
  for (int axis = 0; axis < 3; ++axis) {
    const auto inverse_transform = [&](int offset, int i) {
      const double phase = offset * frequency(i, samples[axis]);
      return (odd[axis] ? std::sin(phase) : std::cos(phase)) / samples[axis] *
             fade(offset, halo[axis], flat_share);
    };
    spectrum = transform_axis(spectrum, size, axis, halo[axis] + 1, inverse_transform);
    size[axis] = halo[axis] + 1;
  }
  Kernel kernel{halo, odd, std::move(spectrum)};
  const auto odd_axes = std::ranges::count(odd, true);
  if (odd_axes == 0) {
    remove_mean(kernel);
  } else if (odd_axes >= 2) {  // Each sine brings a factor i.
    std::ranges::transform(kernel.octant, kernel.octant.begin(), std::negate());
  }
  return kernel;
}

}  // namespace

double Kernel::operator()(int x, int y, int z) const {
  const View<const double> taps{octant.data(), {{}, {halo[0] + 1, halo[1] + 1, halo[2] + 1}}};
  const bool negated = ((odd[0] && x < 0) != (odd[1] && y < 0)) != (odd[2] && z < 0);
  const double tap = taps(std::abs(x), std::abs(y), std::abs(z));
  return negated ? -tap : tap;
}

double Kernel::norm() const {
  double sum = 0;
  for_each_voxel(grown({{}, {1, 1, 1}}, halo),
                 [&](int x, int y, int z) { sum += std::pow((*this)(x, y, z), 2); });
  return std::sqrt(sum);
}

Index3 kernel_halo(const wavelet::Wavelet& wavelet, double ball,
                   const std::array<double, 3>& spacing) {
  // Where a coarse axis cuts the ball the kernel rings, and fading it needs a few samples.
  constexpr int least = 4;
  Index3 halo{};
  for (int axis = 0; axis < 3; ++axis) {
    halo[axis] =
        std::max(least, static_cast<int>(std::lround(wavelet.reach() / (ball * spacing[axis]))));
  }
  return halo;
}

std::vector<Kernel> harmonic_kernels(const wavelet::Wavelet& wavelet, double ball,
                                     const std::array<double, 3>& spacing,
                                     const std::vector<sphere::Harmonic>& harmonics) {
  const Index3 halo = kernel_halo(wavelet, ball, spacing);
  // Sampling the spectrum repeats the kernel; at this rate the next copy is four halos away.
  const Index3 samples{2 * halo[0], 2 * halo[1], 2 * halo[2]};
  auto spectra = sample_spectra(wavelet, ball, spacing, harmonics, samples);
  std::vector<Kernel> kernels;
  for (std::size_t i = 0; i < harmonics.size(); ++i) {
    const sphere::Harmonic harmonic = harmonics[i];
    kernels.push_back(
        kernel_from_spectrum(std::move(spectra[i]), samples, halo,
                             {is_odd(harmonic, 0), is_odd(harmonic, 1), is_odd(harmonic, 2)}));
  }
  return kernels;
}

}  // namespace orisco::engine
