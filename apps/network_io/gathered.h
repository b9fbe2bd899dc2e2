#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace orisco::network_io {

/// The summaries of many networks, as one table with a row for each scan.
class GatheredSummaries {
 public:
  /// Reads a file that summary_json filled. Throws if it is none.
  void add(const std::string& scan, const std::filesystem::path& summary);
  void add_failure(const std::string& scan, const std::string& cause);

  /// A figure that scans give in different units has a column for each.
  std::string csv() const;

 private:
  std::vector<std::string> columns_{"scan", "status"};
  std::vector<std::map<std::string, std::string>> rows_;
};

}  // namespace orisco::network_io
