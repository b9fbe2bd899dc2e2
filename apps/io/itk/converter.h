#pragma once

#include <array>

#include "io/image/samples.h"

/// The program `read-with-itk volume FILE`, or `read-with-itk pictures LIST` with a file of names
/// that end in NUL. It writes a Converted and then the voxels, with their components together, to
/// standard output. On failure, the last line on standard error is the cause.
namespace orisco::io {

struct Converted {
  Index3 size{1, 1, 1};
  int components = 1;
  /// Along the axes beyond the third.
  int volumes = 1;
  SampleType type{};
  Vector3 origin{};
  std::array<Vector3, 3> steps{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  /// Such as "VTK".
  std::array<char, 32> format{};
};

/// Its exit code if none of ITK's readers takes the file.
inline constexpr int unknown_to_itk = 2;

}  // namespace orisco::io
