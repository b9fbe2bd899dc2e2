#include "support/files.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace orisco::test {

std::filesystem::path source_path(const std::string& relative) {
  return std::filesystem::path(ORISCO_SOURCE_DIR) / relative;
}

std::filesystem::path shared_path(const std::string& relative) {
  const char* folder = std::getenv("ORISCO_SHARED");
  return (folder != nullptr ? folder : source_path("../shared")) / relative;
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

void write_file(const std::filesystem::path& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "orisco-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make " + name);
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace orisco::test
