#include "io/dicom/slice_positions.h"

#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

double lower_median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[(values.size() - 1) / 2];
}

/// For each step, its length if it is one of three like steps in a row, and so by design; else 0.
std::vector<double> regular_steps(const std::vector<double>& steps) {
  std::vector<double> regular(steps.size());
  for (std::size_t i = 0; i + 2 < steps.size(); ++i) {
    const auto [least, most] = std::minmax({steps[i], steps[i + 1], steps[i + 2]});
    if (most < 1.25 * least) {
      std::copy_n(&steps[i], 3, &regular[i]);
    }
  }
  return regular;
}

/// Refuses a step that is much longer than the regular ones on both sides of it. Returns the finest
/// regular step.
double check_for_gaps(const std::vector<double>& steps, const std::vector<Vector3>& positions,
                      const Vector3& normal) {
  const std::vector<double> regular = regular_steps(steps);
  const auto is_regular = [](double step) { return step > 0; };
  const double median = lower_median(steps);
  double before = 0;
  double finest = median;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (is_regular(regular[i])) {
      before = steps[i];
      finest = std::min(finest, before);
      continue;
    }
    const auto after =
        std::find_if(regular.begin() + static_cast<std::ptrdiff_t>(i), regular.end(), is_regular);
    const double near = std::max(before, after == regular.end() ? 0 : *after);
    const double usual = near > 0 ? near : median;
    require(steps[i] < 1.6 * usual, "has missing slices: a gap of ", steps[i], " mm between ",
            dot(positions[i], normal), " and ", dot(positions[i + 1], normal),
            " mm, where the step is ", usual, " mm; copy or export the whole series");
  }
  return finest;
}

}  // namespace

void place_slices(const std::vector<Vector3>& positions, const Vector3& normal,
                  Placement& placement) {
  const auto last = static_cast<double>(positions.size() - 1);
  const Vector3 mean = (1 / last) * (positions.back() - positions.front());
  placement.size[2] = static_cast<int>(positions.size());
  placement.origin = positions.front();
  placement.steps[2] = mean;

  // Positions are decimal strings, some with one digit after the point.
  const double pixel = std::max(length(placement.steps[0]), length(placement.steps[1]));
  bool even = true;
  std::vector<double> steps;
  for (int z = 1; z < placement.size[2]; ++z) {
    const Vector3 error = positions[z] - placement.plane(z);
    const double along = dot(error, normal);
    even = even && std::abs(along) <= 0.125 * dot(mean, normal) &&
           length(error - along * normal) <= 0.25 * pixel;
    steps.push_back(dot(positions[z] - positions[z - 1], normal));
  }
  if (even) {
    return;
  }
  // The first and the last slice both lie on the grid.
  const double extent = last * dot(mean, normal);
  const double count = std::round(extent / check_for_gaps(steps, positions, normal));
  placement.steps[2] = (last / count) * mean;
  placement.planes = positions;
}

}  // namespace orisco::io
