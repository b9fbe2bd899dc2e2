// What cannot be timed from outside a process.

#include <benchmark/benchmark.h>
#include <fftw3.h>
#include <hwy/targets.h>

#include "orisco/engine/volume.h"
#include "orisco/phantom/phantom.h"
#include "orisco/vessel/readout/pyramid/pyramid.h"
#include "orisco/vessel/vesselness.h"
#include "orisco/wavelet/family.h"

namespace orisco {
namespace {

const Grid grid{{250, 250, 120}};

void default_wavelets(benchmark::State& state) {
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(wavelet::Wavelet(vesselness_wavelet()));
    benchmark::DoNotOptimize(wavelet::Wavelet(wavelet::designs({})[0]));
  }
}

/// On one thread, with the settings complete, and without the vector units in `disabled`.
void vesselness_on(benchmark::State& state, std::int64_t disabled) {
  const std::vector<float> image = phantom::generate({.noise = 30}, grid).image;
  const Scan scan = scan_of(grid, image.data());
  const VesselnessSettings settings = complete({}, scan);
  hwy::DisableTargets(disabled);
  while (state.KeepRunning()) {
    vesselness(scan, settings, {[](const VesselnessMaps& /*maps*/) {}}, {.threads = 1});
  }
  hwy::DisableTargets(0);
}

/// For each scale, one forward and 31 inverse transforms of as many samples as its grid has,
/// without any halo, at the rate of a measured plan for 64^3, which stays in the cache.
void fft_floor(benchmark::State& state) {
  constexpr int side = 64;
  constexpr int samples = side * side * side;
  const wavelet::Wavelet wavelet(vesselness_wavelet());
  std::ptrdiff_t all_samples = 0;
  for (const auto& level : vessel::readout::Pyramid(wavelet, grid, 52).levels) {
    all_samples += 32 * level.scale.grid.box().count();
  }
  const auto spectrum = engine::allocate<float>(std::ptrdiff_t{2} * samples);
  const auto image = engine::allocate<float>(samples);
  fftwf_plan plan =
      fftwf_plan_dft_c2r_3d(side, side, side, reinterpret_cast<fftwf_complex*>(spectrum.get()),
                            image.get(), FFTW_PATIENT);
  std::fill_n(spectrum.get(), 2 * samples, 0);
  while (state.KeepRunning()) {
    for (std::ptrdiff_t done = 0; done < all_samples; done += samples) {
      fftwf_execute(plan);
    }
  }
  fftwf_destroy_plan(plan);
}

BENCHMARK(default_wavelets);
BENCHMARK_CAPTURE(vesselness_on, widest, 0);
BENCHMARK_CAPTURE(vesselness_on, avx2, HWY_AVX2 - 1);
BENCHMARK(fft_floor);

}  // namespace
}  // namespace orisco
