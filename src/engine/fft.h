#pragma once

#include <memory>

namespace orisco::engine {

/// Many unnormalised complex transforms of one length, in place, on data laid out as
/// [length][batch][real, imaginary]. With the batch innermost, every butterfly is a vector.
/// This is the project's only use of FFTW.
class Fft {
 public:
  enum class Direction { forward, inverse };

  Fft(int length, int batch, Direction direction);

  /// `data` must be aligned to 32 bytes. Safe to call from several threads at once.
  void operator()(float* data) const;

 private:
  std::shared_ptr<void> plan_;
};

}  // namespace orisco::engine
