#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/record.h"

namespace orisco::network_io {

/// The summaries of many networks, as one table with a row for each scan. It lasts from run to run
/// as a ledger, which also tells what made each row.
class GatheredSummaries {
 public:
  struct Row {
    /// As the user gave it.
    std::string scan;
    Record::Input input{};
    /// See Record::method(). Empty if nothing tells.
    std::string method{};
    /// The name of the file that its figures came from, in the table's folder.
    std::string summary{};
    /// By their names, as the cells hold them.
    std::vector<std::pair<std::string, std::string>> figures{};
    std::string failure{};
  };

  /// None if the text is no ledger.
  static std::optional<GatheredSummaries> from_ledger(const std::string& json);
  /// Of a table that has no ledger; without rows if it is not Orisco's.
  static GatheredSummaries from_csv(const std::string& csv);

  /// Drops the rows whose summaries were removed from the folder, and failures of scans that do not
  /// exist.
  void drop_removed(const std::filesystem::path& folder, const std::vector<std::string>& but_for);

  /// Reads a file that summary_json filled. Throws if it is none.
  void add(const std::string& scan, const Record& record, const std::filesystem::path& summary);
  /// Earlier figures stay, unless the scan is known to have changed since.
  void add_failure(const std::string& scan, const Record::Input& input, const std::string& cause);

  /// Those whose figures are not known to be of the last one's method. Their status says so.
  std::size_t count_earlier() const;

  /// If scans give a figure in different units, all rows have it in each.
  std::string csv() const;
  std::string ledger() const;

 private:
  Row& row_for(const Record::Input& input);
  bool is_earlier(const Row& row) const;
  std::string status_of(const Row& row) const;

  std::vector<Row> rows_;
  std::string method_;
};

}  // namespace orisco::network_io
