#include "orisco/lumen/profile.h"

#include <boost/math/tools/minima.hpp>

#include "orisco/lumen/blurred_disc.h"

namespace orisco::lumen {
namespace {

/// How much the contrast of most vessels differs from the usual one, as a logarithm.
constexpr double contrast_spread = 0.2;
/// What no number of voxels averages away, as a share of the contrast: vessels are no true discs.
constexpr double model_error = 0.015;
/// Beyond a vessel's own wall, a voxel with more evidence than this, in 255ths, is another's.
constexpr std::uint8_t others_byte = 50;
/// A voxel that is no vessel, but brighter than the lumen by this share of the range in the disc,
/// is calcium or bone. With more than a few of those, no disc explains the stretch.
constexpr double calcium_excess = 0.5;
constexpr double most_calcium = 0.02;
/// A long blur may make a vessel's evidence five times as wide as it is.
constexpr double least_share_of_start = 0.2;

/// From the values in a disc, which it reorders.
bool holds_calcium(std::vector<float>& in_lumen, std::vector<float>& around) {
  if (in_lumen.empty()) {
    return false;
  }
  const double lumen = quantile_in_place(in_lumen, 0.9);
  const auto are_many_above = [&](double level) {
    const auto count = std::ranges::count_if(around, [=](float value) { return value > level; });
    return static_cast<double>(count) > most_calcium * static_cast<double>(around.size());
  };
  // The first test is quick, and mostly settles it.
  return are_many_above(lumen) &&
         are_many_above(lumen + calcium_excess * (lumen - quantile_in_place(around, 0.3)));
}

}  // namespace

int slice_axis(const Lattice& lattice) {
  return std::ranges::max(std::array{2, 1, 0}, {},
                          [&](int axis) { return std::round(100 * lattice.step[axis]); });
}

double Profile::reach(const Sample& sample, const Lattice& lattice) {
  return 1.15 * sample.radius + 2 + 1.3 * std::min(std::ranges::max(lattice.step), 8.0);
}

Profile::Profile(const Path& path, int begin, int end, const Bricks<float>& greys,
                 const Evidence& evidence, const Lattice& lattice, int blur_axis)
    : start_radius_(path[(begin + end) / 2].radius) {
  constexpr int most_rings = 16;
  constexpr int sectors = 3;
  static_assert(most_rings * sectors <= static_cast<int>(BlurredDisc::most_offsets));
  const double outer = reach(path[(begin + end) / 2], lattice);
  const double inner = std::max(0.0, 2 * start_radius_ - outer);
  const double ring_width = std::max(0.6, (outer - inner) / (most_rings - 1));
  std::array<double, 3> unit{};
  unit[blur_axis] = 1;
  const Vector3 across_slices{unit[0], unit[1], unit[2]};

  std::array<Bin, std::size_t{most_rings} * sectors> sums{};
  double sum_of_squares = 0;
  const double zero = greys.continued(lattice.nearest(path[begin].position));
  constexpr std::size_t usual_voxels = 2048;
  std::vector<float> in_lumen;
  std::vector<float> around;
  around.reserve(usual_voxels);
  in_lumen.reserve(usual_voxels);
  for (int i = begin; i < end; ++i) {
    const Vector3 axis = tangent_at(path, i);
    const Vector3 slanted = across_slices - dot(across_slices, axis) * axis;
    slant_ += dot(slanted, slanted) / (end - begin);
    const Vector3 first = length(slanted) > 1e-3 ? normalized(slanted) : tangents(axis).first;
    const double own = 1.2 * path[i].radius + 0.5 + lattice.width(first);
    const auto add = [&](const Index3& voxel, const engine::DiscPlace& place) {
      const double squared = std::max(place.squared_radius, 1e-9);
      if (!greys.contains(voxel)) {
        return;
      }
      const double value = greys.inside(voxel) - zero;
      const std::uint8_t byte = evidence.inside(voxel);
      if (!std::isfinite(value) || (squared > own * own && byte > others_byte)) {
        return;
      }
      (byte > 128 ? in_lumen : around).push_back(static_cast<float>(value));
      const double part = std::min(std::pow(dot(place.offset, first), 2), squared);
      const auto ring = static_cast<int>(std::max(std::sqrt(squared) - inner, 0.0) / ring_width);
      Bin& bin = sums[sectors * std::min(ring, most_rings - 1) +
                      static_cast<int>(0.999 * sectors * part / squared)];
      bin = {{bin.offsets[0] + part, bin.offsets[1] + squared - part},
             bin.value + value,
             bin.weight + 1};
      sum_of_squares += value * value;
    };
    lattice.for_each_in_disc(path[i].position, axis, std::min(outer, reach(path[i], lattice)), 0.5,
                             add);
  }
  if (!holds_calcium(in_lumen, around)) {
    weigh(sums, sum_of_squares);
  }
}

void Profile::weigh(std::span<const Bin> sums, double sum_of_squares) {
  double freedom = 0;
  for (const auto& [offsets, sum, count] : sums) {
    if (count > 0) {
      bins_.push_back({{offsets[0] / count, offsets[1] / count}, sum / count, count});
      sum_of_squares -= sum * sum / count;
      freedom += count - 1;
    }
  }
  if (bins_.size() < 4 || freedom < 4) {
    bins_.clear();
    return;
  }
  const auto [darkest, brightest] = std::ranges::minmax(bins_, {}, &Bin::value);
  const double floor = std::pow(model_error * (brightest.value - darkest.value), 2) + 1e-200;
  for (Bin& bin : bins_) {
    bin.weight = 1 / (std::max(sum_of_squares, 0.0) / freedom / bin.weight + floor);
  }
}

std::optional<Profile::Fit> Profile::fit(const Blur& blur,
                                         std::optional<double> usual_log_contrast) const {
  const double within = blur.within_slices * blur.within_slices;
  const std::array variances{std::lerp(within, blur.across_slices * blur.across_slices, slant_),
                             within};
  BlurredDisc disc(variances);
  double weight = 0;
  double mean = 0;
  for (const Bin& bin : bins_) {
    disc.add(bin.offsets);
    weight += bin.weight;
    mean += bin.weight * bin.value;
  }
  mean /= weight;
  const auto fit_at = [&](double log_radius) {
    const std::span<const double> models = disc.values(log_radius);
    double shape = 0;
    double shape_squares = 0;
    double products = 0;
    double squares = 0;
    for (std::size_t i = 0; i < bins_.size(); ++i) {
      const double model = models[i];
      const double value = bins_[i].value - mean;
      shape += bins_[i].weight * model;
      shape_squares += bins_[i].weight * model * model;
      products += bins_[i].weight * model * value;
      squares += bins_[i].weight * value * value;
    }
    const double contrast = products / (shape_squares - shape * shape / weight);
    if (!(contrast > 0 && products > 0 && std::isfinite(contrast))) {
      return Fit{0, 0, squares + 1e3};
    }
    const double explained = contrast * products;
    const double unusual = std::log(contrast) - usual_log_contrast.value_or(std::log(contrast));
    // Student's t, so that a vessel whose width shows may have any contrast.
    const double prior = 4 * std::log1p(unusual * unusual /
                                        (3 * (contrast_spread * contrast_spread + 1 / explained)));
    return Fit{std::exp(log_radius), std::log(contrast), squares - explained + prior};
  };
  constexpr int bits = 8;
  const auto best = boost::math::tools::brent_find_minima(
      [&](double offset) { return fit_at(std::log(start_radius_) + offset).deviance; },
      std::log(least_share_of_start), std::log(1.3 + 0.6 / start_radius_), bits);
  const Fit found = fit_at(std::log(start_radius_) + best.first);
  return found.radius > 0 ? std::optional(found) : std::nullopt;
}

}  // namespace orisco::lumen
