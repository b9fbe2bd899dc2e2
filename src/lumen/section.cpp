#include "orisco/lumen/section.h"

#include <bitset>
#include <numbers>
#include <optional>

#include "orisco/lumen/simd.h"

namespace orisco::lumen {
namespace {

using segment::probability_at;

/// The disc that is read reaches so many radii far, and a part of a voxel's width beyond.
constexpr double disc_radii = 1.15;
/// A vessel spills if it surely fills this share of the disc's outermost voxels.
constexpr double spilling_share = 0.1;
constexpr std::uint8_t sure_byte = 200;
/// In radii for each voxel of length. Vessels taper far more slowly than a cap does.
constexpr double steepest_taper = 0.08;

/// Where a straight line meets a face of the image, if the vessel holds it that far. A face cuts
/// the sections near it, so those cannot tell.
std::optional<Vector3> exit_beyond(const Sample& start, const Vector3& heading, double most,
                                   const Evidence& evidence, const Lattice& lattice) {
  constexpr double stride = 0.25;
  // The evidence within a very wide vessel is mottled.
  constexpr double very_wide = 15;
  const double wall =
      (start.radius < very_wide ? 0.5 : 0.2) * probability_at(evidence, lattice, start.position);
  Vector3 at = start.position;
  for (int step = 0; step * stride < most && probability_at(evidence, lattice, at) > wall; ++step) {
    const Vector3 next = at + stride * heading;
    if (length(lattice.clamped(next) - next) > stride / 2) {
      return at;
    }
    at = next;
  }
  return std::nullopt;
}

}  // namespace

Section section_at(const Sample& sample, const Vector3& axis, const Evidence& evidence,
                   const Lattice& lattice) {
  const double half_thickness = std::max(1.0, lattice.width(axis));
  const auto [first, second] = tangents(axis);
  const double rim = 0.4 + 0.6 * std::max(lattice.width(first), lattice.width(second));
  const auto [mass, moment, in_rim, sure_in_rim] =
      simd::sum_disc({sample.position, axis, disc_radii * sample.radius + rim, half_thickness},
                     sure_byte, evidence, lattice);
  if (mass <= 0) {
    return {sample.position, 0};
  }
  const double area = mass / 255 * lattice.voxel_volume() / (half_thickness * half_thickness);
  return {sample.position + 1 / mass * (moment - dot(moment, axis) * axis),
          std::sqrt(area / std::numbers::pi), sure_in_rim > spilling_share * in_rim};
}

Slice slice_at(const Vector3& position, const Vector3& axis, double most, const Evidence& evidence,
               const Lattice& lattice) {
  constexpr int most_steps = 24;
  const double stride = std::max(0.8, most / most_steps);
  const int steps = static_cast<int>(std::ceil(most / stride));
  const auto [first, second] = tangents(axis);
  // With room for a step that rounding adds, and for the points just beyond `most`.
  constexpr int middle = most_steps + 2;
  constexpr std::size_t side = 2 * middle + 1;
  std::array<std::bitset<side>, side> seen{};
  std::array<std::array<std::int8_t, 2>, side * side> waiting;
  std::size_t count = 0;
  const auto reach = [&](int u, int v) {
    // Without a branch, which could not be foreseen.
    waiting[count] = {static_cast<std::int8_t>(u), static_cast<std::int8_t>(v)};
    count += seen[v + middle][u + middle] ? 0 : 1;
    seen[v + middle][u + middle] = true;
  };
  Slice slice{position};
  Vector3 moment;
  double mass = 0;
  reach(0, 0);
  for (std::size_t next = 0; next < count; ++next) {
    const auto [u, v] = waiting[next];
    if (u * u + v * v > steps * steps) {
      slice.is_whole = false;
      continue;
    }
    const Vector3 offset = stride * (u * first + v * second);
    if (!evidence.contains(lattice.nearest(position + offset))) {
      continue;
    }
    // The points just beyond the outline count too, which makes the area exact for a soft edge.
    const double probability = probability_at(evidence, lattice, position + offset);
    mass += probability;
    moment = moment + probability * offset;
    if (probability > 0.5) {
      reach(u - 1, v);
      reach(u + 1, v);
      reach(u, v - 1);
      reach(u, v + 1);
    }
  }
  if (mass > 0) {
    slice.centre = position + 1 / mass * moment;
    slice.area = mass * stride * stride;
  }
  return slice;
}

Vector3 tip_beyond(const Sample& start, const Vector3& heading, double most,
                   const Evidence& evidence, const Lattice& lattice) {
  if (const auto exit = exit_beyond(start, heading, most, evidence, lattice)) {
    return *exit;
  }
  const double stride = std::max(0.25, start.radius / 10);
  double usual = section_at(start, heading, evidence, lattice).radius;
  std::vector<Vector3> course{start.position};
  for (int step = 0; step * stride < most; ++step) {
    const Vector3 next = course.back() + stride * heading;
    if (length(lattice.clamped(next) - next) > stride / 2) {
      return course.back();
    }
    const Section section = section_at({next, start.radius}, heading, evidence, lattice);
    if (section.radius <= std::sqrt(0.5) * usual) {
      break;
    }
    usual = std::min(usual, std::max(section.radius, usual - steepest_taper * stride));
    course.push_back(section.centre);
  }
  // A round cap has half of its area that far beyond its centre.
  const auto cap = static_cast<std::ptrdiff_t>(std::sqrt(0.5) * usual / stride);
  const std::ptrdiff_t last = std::ssize(course) - 1 - cap;
  return last > 0 ? course[last] : start.position + stride * heading;
}

}  // namespace orisco::lumen
