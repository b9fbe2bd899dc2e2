#pragma once

#include <memory>

/// The project's only use of FFTW.
namespace orisco::engine {

/// Many unnormalised complex transforms of one length, in place, on data laid out as
/// [length][batch][real, imaginary]. With the batch innermost, every butterfly is a vector.
class Fft {
 public:
  enum class Direction { forward, inverse };

  Fft(int length, int batch, Direction direction);

  /// `data` must be aligned to 32 bytes. Safe to call from several threads at once.
  void operator()(float* data) const;

 private:
  std::shared_ptr<void> plan_;
};

/// Unnormalised transforms of real lines that are mirrored at both ends, in place.
/// There and back they multiply by twice the length.
class MirroredFft {
 public:
  /// Where the lines lie in the data.
  struct Layout {
    int length;
    int stride;
    int lines;
    int line_stride;
  };

  /// Even lines are sums of cosines, odd ones of sines. Entry k of a spectrum belongs to the
  /// frequency pi k / length; a sine has none at 0.
  MirroredFft(const Layout& layout, bool odd, Fft::Direction direction);

  /// Safe to call from several threads at once.
  void operator()(float* data) const;

 private:
  Layout layout_;
  bool odd_;
  Fft::Direction direction_;
  std::shared_ptr<void> plan_;
};

}  // namespace orisco::engine
