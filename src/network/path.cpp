#include "orisco/network/path.h"

#include <algorithm>
#include <array>

namespace orisco::network {
namespace {

/// The values that lie nearest to those given, by their weights, with a penalty on each squared
/// difference of a stencil (Whittaker, 1923). The equations are banded.
template <typename T, std::size_t Width>
std::vector<T> graduated(std::vector<T> values, const std::vector<double>& weights,
                         const std::array<double, Width>& stencil,
                         const std::vector<double>& stiffness) {
  const std::size_t count = values.size();
  std::vector<std::array<double, Width>> bands(count);
  for (std::size_t i = 0; i < count; ++i) {
    bands[i][0] += weights[i];
    values[i] = weights[i] * values[i];
    for (std::size_t a = 0; a < Width && i + Width <= count; ++a) {
      for (std::size_t b = a; b < Width; ++b) {
        bands[i + a][b - a] += stiffness[i + Width / 2] * stencil[a] * stencil[b];
      }
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t a = 1; a < Width && i + a < count; ++a) {
      const double factor = bands[i][a] / bands[i][0];
      values[i + a] = values[i + a] - factor * values[i];
      for (std::size_t b = a; b < Width; ++b) {
        bands[i + a][b - a] -= factor * bands[i][b];
      }
    }
  }
  for (std::size_t i = count; i-- > 0;) {
    for (std::size_t a = 1; a < Width && i + a < count; ++a) {
      values[i] = values[i] - bands[i][a] * values[i + a];
    }
    values[i] = 1 / bands[i][0] * values[i];
  }
  return values;
}

template <typename Function>
auto for_samples(const Path& path, Function function) {
  std::vector<std::decay_t<std::invoke_result_t<Function, Sample>>> values(path.size());
  std::ranges::transform(path, values.begin(), function);
  return values;
}

}  // namespace

double length_of(const Path& path) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    sum += length(path[i].position - path[i - 1].position);
  }
  return sum;
}

Vector3 tangent_at(const Path& path, int index) {
  const int last = static_cast<int>(path.size()) - 1;
  const Vector3 chord =
      path[std::min(index + 1, last)].position - path[std::max(index - 1, 0)].position;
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
      even.push_back({a.position + share * (b.position - a.position),
                      std::lerp(a.radius, b.radius, share), a.clear && b.clear,
                      share < 0.5 ? a.bridged : b.bridged});
    }
    before += piece;
  }
  even.push_back(path.back());
  return even;
}

void smooth_course(Path& path, Tips tips) {
  std::vector<double> weights = for_samples(
      path, [](const Sample& sample) { return sample.clear ? 1 : (sample.bridged ? 0.3 : 0.01); });
  if (tips == Tips::pinned) {
    weights.front() = weights.back() = 1e9;
  }
  const auto stiffness = [](const Sample& sample) {
    return std::pow(1.2 + 0.3 * sample.radius, 4);
  };
  const std::vector<Vector3> positions =
      graduated(for_samples(path, &Sample::position), weights, std::array{1.0, -2.0, 1.0},
                for_samples(path, stiffness));
  const std::size_t kept = tips == Tips::pinned ? 1 : 0;
  for (std::size_t i = kept; i + kept < path.size(); ++i) {
    path[i].position = positions[i];
  }
}

void smooth_radii(Path& path) {
  const std::vector<double> logarithms =
      graduated(for_samples(path, [](const Sample& sample) { return std::log(sample.radius); }),
                for_samples(path, [](const Sample& sample) { return sample.clear ? 1 : 1e-4; }),
                std::array{1.0, -1.0}, std::vector(path.size(), 9.0));
  for (std::size_t i = 0; i < path.size(); ++i) {
    path[i].radius = std::exp(logarithms[i]);
  }
}

}  // namespace orisco::network
