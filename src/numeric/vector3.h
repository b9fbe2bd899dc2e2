#pragma once

#include <cmath>

namespace orisco {

struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  double operator[](int axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }
};

inline Vector3 operator+(const Vector3& a, const Vector3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

inline Vector3 operator-(const Vector3& a, const Vector3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

inline Vector3 operator*(double factor, const Vector3& v) {
  return {factor * v.x, factor * v.y, factor * v.z};
}

inline double dot(const Vector3& a, const Vector3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double length(const Vector3& v) {
  return std::sqrt(dot(v, v));
}

inline Vector3 normalized(const Vector3& v) {
  return (1 / length(v)) * v;
}

/// Two unit vectors with cross(first, second) equal to a given axis.
struct Tangents {
  Vector3 first;
  Vector3 second;
};

inline Tangents tangents(const Vector3& unit_axis) {
  const Vector3 other = std::abs(unit_axis.x) < 0.5 ? Vector3{1, 0, 0} : Vector3{0, 1, 0};
  const Vector3 first = normalized(cross(unit_axis, other));
  return {first, cross(unit_axis, first)};
}

}  // namespace orisco
