#pragma once

#include <filesystem>
#include <string>

#include <gtest/gtest.h>

namespace orisco::test {

/// A file of the project.
std::filesystem::path source_path(const std::string& relative);

/// A file of the optional folder of reference values and public scans: `shared` beside the
/// project, or the folder that ORISCO_SHARED names.
std::filesystem::path shared_path(const std::string& relative);

std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, const std::string& bytes);

/// An empty folder that is removed with all in it.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace orisco::test

#define SKIP_WITHOUT_SHARED(relative)                                  \
  if (!std::filesystem::exists(orisco::test::shared_path(relative))) { \
    GTEST_SKIP() << "shared/" << (relative) << " is absent";           \
  }
