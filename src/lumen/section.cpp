#include "orisco/lumen/section.h"

#include <numbers>
#include <optional>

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
  double mass = 0;
  Vector3 moment;
  const double reach = disc_radii * sample.radius + rim;
  int at_rim = 0;
  int rim_room = 0;
  const auto add = [&](const Index3& voxel, const engine::DiscPlace& place) {
    const std::uint8_t byte = evidence[voxel];
    const double weight = byte * (half_thickness - std::abs(place.along));
    mass += weight;
    moment = moment + weight * place.offset;
    const auto is_rim = static_cast<int>(place.squared_radius > (reach - 1) * (reach - 1));
    at_rim += is_rim & static_cast<int>(byte > sure_byte);
    rim_room += is_rim;
  };
  lattice.for_each_in_disc(sample.position, axis, reach, half_thickness, add);
  if (mass <= 0) {
    return {sample.position, 0};
  }
  const double area = mass / 255 * lattice.voxel_volume() / (half_thickness * half_thickness);
  return {sample.position + 1 / mass * (moment - dot(moment, axis) * axis),
          std::sqrt(area / std::numbers::pi), at_rim > spilling_share * rim_room};
}

Slice slice_at(const Vector3& position, const Vector3& axis, double most, const Evidence& evidence,
               const Lattice& lattice) {
  constexpr int most_steps = 24;
  const double stride = std::max(0.8, most / most_steps);
  const int steps = static_cast<int>(std::ceil(most / stride));
  const auto [first, second] = tangents(axis);
  const int side = 2 * steps + 1;
  std::vector<bool> seen(std::size_t{1} * side * side);
  Slice slice{position};
  Vector3 moment;
  double mass = 0;
  for (std::vector<std::array<int, 2>> waiting{{0, 0}}; !waiting.empty();) {
    const auto [u, v] = waiting.back();
    waiting.pop_back();
    if (u * u + v * v > steps * steps) {
      slice.is_whole = false;
      continue;
    }
    const std::size_t place = std::size_t{1} * (v + steps) * side + u + steps;
    const Vector3 offset = stride * (u * first + v * second);
    if (seen[place] || !evidence.contains(lattice.nearest(position + offset))) {
      continue;
    }
    seen[place] = true;
    // The points just beyond the outline count too, which makes the area exact for a soft edge.
    const double probability = probability_at(evidence, lattice, position + offset);
    mass += probability;
    moment = moment + probability * offset;
    if (probability > 0.5) {
      waiting.insert(waiting.end(), {{u - 1, v}, {u + 1, v}, {u, v - 1}, {u, v + 1}});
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
