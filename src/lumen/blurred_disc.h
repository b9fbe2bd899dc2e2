#pragma once

#include <array>
#include <span>

namespace orisco::lumen {

/// The values of a unit disc under a Gaussian blur, at some offsets from its centre. Each is the
/// distribution of a quadratic form, as approximated by Jensen and Solomon (1972). That fails for a
/// disc within a long blur, which is taken as a square of its area and second moments.
class BlurredDisc {
 public:
  /// Along the blur's two axes.
  using Squares = std::array<double, 2>;
  static constexpr std::size_t most_offsets = 48;

  explicit BlurredDisc(const Squares& variances);

  void add(const Squares& offset);

  /// At each offset that was added, until the next call.
  std::span<const double> values(double log_radius);

 private:
  /// The normal distribution that a power of the form follows.
  struct Form {
    double log_mean;
    double power;
    double centre;
    double steepness;
  };

  Form form_at(const Squares& offset) const;
  void set_by_square(double radius);
  void mix_in_form(double log_radius, double share);

  Squares variances_;
  double log_longest_;
  std::size_t count_ = 0;
  /// So many of the forms are made, which happens when they are first needed.
  std::size_t formed_ = 0;
  std::array<Squares, most_offsets> offsets_;
  std::array<std::array<double, 2>, most_offsets> distances_;
  std::array<Form, most_offsets> forms_;
  std::array<double, most_offsets> values_;
};

}  // namespace orisco::lumen
