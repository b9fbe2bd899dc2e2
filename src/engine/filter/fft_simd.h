#pragma once

#include <array>
#include <complex>
#include <vector>

namespace orisco::engine::simd {

/// Many short, unnormalised complex transforms of one length, on data laid out as
/// [length][batch][real, imaginary]. With the batch innermost, every butterfly is a whole vector.
/// FFTW gathers such a batch number by number, and takes over twice as long.
class Fft {
 public:
  enum class Direction { forward, inverse };

  static constexpr std::array lengths{16, 24, 32, 40, 48, 56, 64, 72, 80, 96, 112, 128, 256};
  static constexpr int least_batch = 8;

  /// Throws std::invalid_argument unless the length is one of `lengths`, and the batch no less than
  /// `least_batch`.
  Fft(int length, int batch, Direction direction);

  /// `from` may be `to` if the batch is a multiple of `least_batch`.
  void operator()(const float* from, float* to) const;

 private:
  int batch_;
  Direction direction_;
  /// exp(2 pi i k / length).
  std::vector<std::complex<float>> roots_;
};

}  // namespace orisco::engine::simd
