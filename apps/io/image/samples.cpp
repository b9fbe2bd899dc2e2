#include "io/image/samples.h"

#include <cstdint>
#include <limits>

#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

/// Calls the function with an unsigned integer of that size.
template <typename Function>
void with_size(std::size_t bytes, const Function& function) {
  switch (bytes) {
    case 1:
      return function(std::uint8_t{});
    case 2:
      return function(std::uint16_t{});
    case 4:
      return function(std::uint32_t{});
    default:
      return function(std::uint64_t{});
  }
}

/// Each step is a loop of its own, so that the compiler can vectorise it.
template <typename T>
void convert_as(const char* stored, std::size_t count, bool big_endian, const Scaling& scaling,
                float* values) {
  const auto fill = [&](const auto& value_at) {
    for (std::size_t i = 0; i < count; ++i) {
      values[i] = static_cast<float>(value_at(stored + i * sizeof(T)));
    }
  };
  const auto scaled = [slope = scaling.slope, intercept = scaling.intercept](T number) {
    return static_cast<double>(number) * slope + intercept;
  };
  if (big_endian) {
    fill([=](const char* bytes) { return scaled(load<T>(bytes, true)); });
  } else if (scaling.slope != 1 || scaling.intercept != 0) {
    fill([=](const char* bytes) { return scaled(load<T>(bytes)); });
  } else {
    fill([](const char* bytes) { return load<T>(bytes); });
  }
  for (const Interval& padding : scaling.padding) {
    const auto low = static_cast<float>(padding.low);
    const auto high = static_cast<float>(padding.high);
    for (std::size_t i = 0; i < count; ++i) {
      const auto number = static_cast<float>(load<T>(stored + i * sizeof(T), big_endian));
      const bool padded = std::min(std::max(number, low), high) == number;
      values[i] = padded ? std::numeric_limits<float>::quiet_NaN() : values[i];
    }
  }
}

}  // namespace

std::string SampleType::name() const {
  constexpr std::array names{"uint", "int", "float"};
  return text(names[static_cast<int>(kind)], 8 * bytes);
}

void convert(const char* stored, std::size_t count, const SampleType& type, const Scaling& scaling,
             float* values) {
  const auto as = [&]<typename T>(T /*sample*/) {
    convert_as<T>(stored, count, type.big_endian, scaling, values);
  };
  if (type.kind == SampleType::Kind::unsigned_integer) {
    with_size(type.bytes, as);
  } else if (type.kind == SampleType::Kind::signed_integer) {
    with_size(type.bytes, [&]<typename T>(T /*sample*/) { as(std::make_signed_t<T>{}); });
  } else if (type.bytes == sizeof(float)) {
    as(float{});
  } else {
    as(double{});
  }
}

void transpose(const char* from, std::size_t rows, std::size_t columns, std::size_t sample_bytes,
               char* to) {
  with_size(sample_bytes, [=]<typename T>(T /*sample*/) {
    // A band of rows stays in the cache while its columns are taken.
    constexpr std::size_t band = 32;
    for (std::size_t first = 0; first < rows; first += band) {
      for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = first; row < std::min(rows, first + band); ++row) {
          std::memcpy(to + (column * rows + row) * sizeof(T),
                      from + (row * columns + column) * sizeof(T), sizeof(T));
        }
      }
    }
  });
}

std::size_t image_bytes(const Index3& size, std::size_t volumes, std::size_t sample_bytes) {
  const double bytes = static_cast<double>(volumes * sample_bytes) * size[0] * size[1] * size[2];
  require(bytes < 0x1p53, "would take ", bytes, " bytes, so it is truncated or its header damaged");
  return static_cast<std::size_t>(bytes);
}

}  // namespace orisco::io
