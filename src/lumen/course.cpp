#include "orisco/lumen/course.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include <boost/math/special_functions/pow.hpp>

#include "orisco/numeric/smoothing.h"

namespace orisco::lumen {
namespace {

/// The weights of samples in the course: those in a gap follow weak evidence, and those beside
/// another vessel hardly any.
constexpr double bridged_weight = 0.3;
constexpr double unclear_weight = 0.01;
constexpr double pinned_weight = 1e9;
/// The length over which a course is smoothed: in voxels, and in radii on top.
constexpr double course_smoothing = 1.2;
constexpr double course_smoothing_in_radii = 0.45;
/// What noise leaves between a centroid and a smoothed course: in voxels, and in radii on top.
constexpr double noisy_offset = 0.3;
constexpr double noisy_offset_in_radii = 0.1;
constexpr double least_course_stiffness = 1;

/// The square of the length over which an even radius is smoothed, and one that changes at most.
constexpr double radius_stiffness = 9;
constexpr double least_radius_stiffness = 0.25;
/// Of the logarithm of the radius, from sample to sample: the slopes that noise may explain lie
/// below so many times the median one, and within this range.
constexpr double slope_in_medians = 3;
constexpr Interval noisy_slopes{0.04, 0.15};

template <typename Function>
auto for_samples(const Path& path, Function function) {
  std::vector<std::decay_t<std::invoke_result_t<Function, Sample>>> values(path.size());
  std::ranges::transform(path, values.begin(), function);
  return values;
}

/// Without the rounding that depends on where a crop starts. It would break the ties of a straight
/// or symmetric line, and a chunk would then not repeat the whole scan's decisions.
Vector3 snapped(const Vector3& position) {
  // Adding this rounds to 2^-20.
  constexpr double shift = 0x1.8p32;
  return {position.x + shift - shift, position.y + shift - shift, position.z + shift - shift};
}

/// As quantile() at 0.25 for up to twelve values, but without a branch that depends on them.
float lower_quartile(std::span<const float> values) {
  std::array<float, 3> least{HUGE_VALF, HUGE_VALF, HUGE_VALF};
  for (float value : values) {
    for (float& kept : least) {
      const float before = std::exchange(kept, std::min(kept, value));
      value = std::max(value, before);
    }
  }
  return least.at((values.size() - 1) / 4);
}

/// Lowers the stiffness where a smoothed course stays farther from the samples than noise explains.
void yield_to_coils(const Path& path, const std::vector<Vector3>& smoothed,
                    std::vector<double>& stiffness) {
  constexpr int reach = 5;
  const int count = static_cast<int>(path.size());
  std::vector<float> offsets(count);
  std::ranges::transform(
      path, smoothed, offsets.begin(), [](const Sample& sample, const Vector3& position) {
        return sample.clear ? static_cast<float>(length(sample.position - position)) : 0;
      });
  for (int i = 0; i < count; ++i) {
    const std::span nearby(offsets.begin() + std::max(i - reach, 0),
                           offsets.begin() + std::min(i + reach + 1, count));
    const double noise = noisy_offset + noisy_offset_in_radii * path[i].radius;
    const double excess = boost::math::pow<8>(lower_quartile(nearby) / noise);
    stiffness[i] =
        std::max(stiffness[i] / (1 + excess), std::min(stiffness[i], least_course_stiffness));
  }
}

}  // namespace

double length_of(const Path& path) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    sum += length(path[i].position - path[i - 1].position);
  }
  return sum;
}

Vector3 tangent_at(const Path& path, int index, int reach) {
  const int last = static_cast<int>(path.size()) - 1;
  const Vector3 chord =
      path[std::min(index + reach, last)].position - path[std::max(index - reach, 0)].position;
  return length(chord) > 1e-9 ? normalized(chord) : Vector3{1, 0, 0};
}

Path resampled(const Path& path) {
  const double whole = length_of(path);
  const int steps = std::max(static_cast<int>(std::lround(whole)), 1);
  Path even{path.front()};
  double before = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Sample& a = path[i - 1];
    const Sample& b = path[i];
    const double piece = length(b.position - a.position);
    while (std::ssize(even) < steps) {
      const double along = whole * static_cast<double>(even.size()) / steps - before;
      if (along >= piece) {
        break;
      }
      const double share = along / piece;
      even.push_back({snapped(a.position + share * (b.position - a.position)),
                      std::lerp(a.radius, b.radius, share), a.clear && b.clear,
                      share < 0.5 ? a.bridged : b.bridged, a.confidence});
    }
    before += piece;
  }
  even.push_back(path.back());
  return even;
}

void smooth_course(Path& path, Tips tips, Samples samples, double stiffness_factor) {
  std::vector<double> weights = for_samples(path, [](const Sample& sample) {
    return sample.clear ? 1 : (sample.bridged ? bridged_weight : unclear_weight);
  });
  if (tips == Tips::pinned) {
    weights.front() = weights.back() = pinned_weight;
  }
  std::vector<double> stiffness = for_samples(path, [=](const Sample& sample) {
    return stiffness_factor *
           boost::math::pow<4>(course_smoothing + course_smoothing_in_radii * sample.radius);
  });
  const auto smoothed = [&](const std::vector<Vector3>& values) {
    return penalised_fit(values, weights, std::array{1.0, -2.0, 1.0}, stiffness);
  };
  // Smoothing draws a bend in. What it took is smoothed and given back (Tukey's twicing).
  std::vector<Vector3> taken = for_samples(path, &Sample::position);
  std::vector<Vector3> positions = smoothed(taken);
  if (samples == Samples::centred) {
    yield_to_coils(path, positions, stiffness);
    positions = smoothed(taken);
  }
  std::ranges::transform(taken, positions, taken.begin(), std::minus());
  taken = smoothed(taken);
  const std::size_t kept = tips == Tips::pinned ? 1 : 0;
  for (std::size_t i = kept; i + kept < path.size(); ++i) {
    path[i].position = snapped(positions[i] + taken[i]);
  }
}

void smooth_radii(Path& path) {
  constexpr double no_weight = 1e-4;
  const auto smoothed =
      [logarithms = for_samples(path, [](const Sample& s) { return std::log(s.radius); }),
       weights = for_samples(path, [](const Sample& s) { return s.clear ? 1 : no_weight; })](
          const std::vector<double>& stiffness) {
        return penalised_fit(logarithms, weights, std::array{1.0, -1.0}, stiffness);
      };
  const int last = static_cast<int>(path.size()) - 1;
  std::vector<double> stiffness(path.size(), least_radius_stiffness);
  const std::vector<double> rough = smoothed(stiffness);
  // The stiffness at a sample acts on the step before it.
  std::vector<float> slopes(path.size());
  for (int i = 0; i <= last; ++i) {
    slopes[i] =
        static_cast<float>(std::abs(rough[std::min(i + 1, last)] - rough[std::max(i - 2, 0)]) / 3);
  }
  const double noisy =
      std::clamp(slope_in_medians * quantile(slopes, 0.5), noisy_slopes.low, noisy_slopes.high);
  std::ranges::transform(slopes, stiffness.begin(), [&](float slope) {
    return std::max(radius_stiffness / (1 + boost::math::pow<4>(slope / noisy)),
                    least_radius_stiffness / 2);
  });
  const std::vector<double> logarithms = smoothed(stiffness);
  for (int i = 0; i <= last; ++i) {
    path[i].radius = std::exp(logarithms[i]);
  }
}

}  // namespace orisco::lumen
