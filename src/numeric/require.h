#pragma once

#include <cmath>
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

/// Throws std::invalid_argument with the parts as its message unless the condition holds.
template <typename... Parts>
void require(bool condition, const Parts&... parts) {
  if (!condition) {
    throw std::invalid_argument(text(parts...));
  }
}

inline void require_positive(const char* name, double value) {
  require(value > 0 && std::isfinite(value), "the ", name, " must be a positive number, not ",
          value);
}

}  // namespace orisco
