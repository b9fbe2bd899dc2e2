#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>

namespace orisco {

/// The parts as a stream prints them, joined.
template <typename... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  (stream << ... << parts);
  return stream.str();
}

/// The number that a whole word spells, if it does.
template <typename T>
std::optional<T> parse_number(std::string_view word) {
  const char* end = word.data() + word.size();
  T value{};
  const auto read = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, value);
  return read.ec == std::errc() && read.ptr == end ? std::optional(value) : std::nullopt;
}

/// The number that the value's first four digits spell. An estimate that is rounded so can be
/// printed and given back, to the same effect.
inline double printable(double value) {
  std::array<char, 32> digits{};
  const auto written =
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 4);
  std::from_chars(digits.begin(), written.ptr, value);
  return value;
}

/// The shortest text that reads back as exactly this value.
template <typename Number>
std::string exact_text(Number value) {
  std::array<char, 32> digits{};
  return {digits.begin(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

/// The number with the fewest digits that rounds to this float.
inline double shortest(float value) {
  return parse_number<double>(exact_text(value)).value_or(value);
}

/// Throws std::invalid_argument with the parts as its message unless the condition holds.
template <typename... Parts>
void require(bool condition, const Parts&... parts) {
  if (!condition) {
    throw std::invalid_argument(text(parts...));
  }
}

inline void require_not_negative(const char* name, double value) {
  require(value >= 0 && std::isfinite(value), "the ", name,
          " must be zero or a positive number, not ", value);
}

inline void require_positive(const char* name, double value) {
  require(value > 0 && std::isfinite(value), "the ", name, " must be a positive number, not ",
          value);
}

}  // namespace orisco
