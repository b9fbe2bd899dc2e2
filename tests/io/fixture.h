#pragma once

#include <numeric>

#include <gmock/gmock.h>

#include "io/errors.h"
#include "io/input.h"
#include "orisco/numeric/require.h"
#include "support/files.h"

namespace orisco::test {

using testing::HasSubstr;

/// 0, 1, 2 and so on.
template <typename T = float>
std::vector<T> ramp(std::size_t count, T first = 0) {
  std::vector<T> values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

template <typename T>
std::string bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

inline std::vector<float> voxels_of(const Scan& scan) {
  std::vector<float> values(scan.grid.box().count());
  scan.read({values.data(), scan.grid.box()});
  return values;
}

inline double distance(const Vector3& a, const Vector3& b) {
  return length(a - b);
}

/// Opens files of a temporary folder, or any by their absolute path.
class Reading : public testing::Test {
 public:
  Scan open(const std::filesystem::path& name, io::ReadOptions options = {}) {
    notices.clear();
    options.notice = [this](const std::string& line) { notices += line + '\n'; };
    return io::open_scan(folder.path() / name, options).volumes.at(0);
  }

  /// The message, which must be one line that starts with a path, with nothing printed.
  std::string refusal(const std::filesystem::path& name, const io::ReadOptions& options = {}) {
    std::string message = "accepted";
    testing::internal::CaptureStderr();
    try {
      open(name, options);
    } catch (const io::InputError& error) {
      message = error.what();
    }
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
    EXPECT_TRUE(message.starts_with('/') && message.find('\n') == std::string::npos) << message;
    return message;
  }

  TemporaryFolder folder;
  std::string notices;
};

}  // namespace orisco::test
