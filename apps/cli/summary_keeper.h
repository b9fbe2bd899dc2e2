#pragma once

#include "cli/failure.h"
#include "cli/results_folder.h"

namespace orisco::cli {

/// Keeps a batch's summary.csv up with its scans as they end.
class SummaryKeeper {
 public:
  SummaryKeeper(const ResultsFolder& folder, std::vector<std::string> scans, Console& console)
      : folder_(folder), scans_(std::move(scans)), console_(console) {}

  void add(const std::string& scan, const Record& record, const std::filesystem::path& summary);

  /// A mistake of the usage changes the table only if another scan gets by.
  void add_failure(const std::string& scan, const Record& record, const Failure& failure);

  /// Warns if the table has rows of another method.
  void finish();

 private:
  void update(const std::function<void(network_io::GatheredSummaries&)>& change);

  const ResultsFolder& folder_;
  std::vector<std::string> scans_;
  Console& console_;
  std::vector<network_io::GatheredSummaries::Row> failures_;
  bool is_due_ = false;
  std::size_t earlier_ = 0;
};

}  // namespace orisco::cli
