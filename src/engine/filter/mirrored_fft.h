#pragma once

#include <memory>

/// The project's only use of FFTW.
namespace orisco::engine {

/// Unnormalised transforms of real lines that are mirrored at both ends, in place.
/// There and back they multiply by twice the length.
class MirroredFft {
 public:
  enum class Direction { forward, inverse };

  /// Where the lines lie in the data.
  struct Layout {
    int length;
    int stride;
    int lines;
    int line_stride;
  };

  /// Even lines are sums of cosines, odd ones of sines. Entry k of a spectrum belongs to the
  /// frequency pi k / length; a sine has none at 0.
  MirroredFft(const Layout& layout, bool odd, Direction direction);

  /// Safe to call from several threads at once.
  void operator()(float* data) const;

 private:
  Layout layout_;
  bool odd_;
  Direction direction_;
  std::shared_ptr<void> plan_;
};

}  // namespace orisco::engine
