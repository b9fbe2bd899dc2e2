#pragma once

#include <span>
#include <string_view>

namespace orisco::model {

/// A file of built_in/, as training/run wrote it.
struct BuiltInFile {
  std::string_view name;
  std::string_view json;
};

/// The build generates this function from built_in.cpp.in.
std::span<const BuiltInFile> built_in_files();

}  // namespace orisco::model
