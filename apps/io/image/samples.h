#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <string>
#include <vector>

#include "orisco/engine/scan.h"

namespace orisco::io {

static_assert(std::endian::native == std::endian::little, "Files are written as memory holds them");

/// How one number is stored.
struct SampleType {
  enum class Kind { unsigned_integer, signed_integer, real };
  Kind kind = Kind::real;
  /// 1, 2, 4 or 8; a real has 4 or 8.
  std::size_t bytes = 4;
  bool big_endian = false;

  bool operator==(const SampleType&) const = default;
  /// Such as "int16".
  std::string name() const;
};

/// What stored numbers mean.
struct Scaling {
  double slope = 1;
  double intercept = 0;
  /// The stored numbers that stand for no value.
  std::vector<Interval> padding{};
};

template <typename T>
T byte_swapped(T value) {
  auto bytes = std::bit_cast<std::array<char, sizeof(T)>>(value);
  std::reverse(bytes.begin(), bytes.end());
  return std::bit_cast<T>(bytes);
}

/// The number at an address of any alignment.
template <typename T>
T load(const char* bytes, bool big_endian = false) {
  T value;
  std::memcpy(&value, bytes, sizeof(T));
  return big_endian ? byte_swapped(value) : value;
}

/// Whether the stored bytes are the values already.
inline bool is_native_float(const SampleType& type, const Scaling& scaling) {
  return type == SampleType{} && scaling.slope == 1 && scaling.intercept == 0 &&
         scaling.padding.empty();
}

/// Turns `count` stored numbers into values.
void convert(const char* stored, std::size_t count, const SampleType& type, const Scaling& scaling,
             float* values);

/// Turns `rows` rows of `columns` samples into `columns` rows of `rows` samples.
void transpose(const char* from, std::size_t rows, std::size_t columns, std::size_t sample_bytes,
               char* to);

/// The bytes of all voxels. Throws std::invalid_argument if no file could hold them.
std::size_t image_bytes(const Index3& size, std::size_t volumes, std::size_t sample_bytes);

}  // namespace orisco::io
