#pragma once

#include <functional>
#include <list>

#include "base/record.h"
#include "cli/console.h"
#include "io/system/pending_file.h"
#include "network_io/gathered.h"

namespace orisco::cli {

/// A batch's folder. Each output has its Record in records/, and what a run would destroy though it
/// cannot make it again goes to earlier/. All members throw OutputError.
class ResultsFolder {
 public:
  using Paths = std::vector<std::filesystem::path>;

  /// Makes the folder if need be.
  explicit ResultsFolder(std::filesystem::path folder);

  /// Whether the outputs are all there, whole, and what such a run would make. They must be no
  /// older than the scan either.
  bool is_finished(const Paths& outputs, const Record& record) const;

  /// Sets aside the files of these names that are of another scan or have no record. Returns the
  /// new records, to be committed along with the outputs.
  std::list<io::PendingFile> make_room(const Paths& outputs, const Record& record,
                                       Console& console) const;

  /// Changes summary.csv. Batches that share the folder take turns.
  void update_summary(const std::function<void(network_io::GatheredSummaries&)>& change,
                      Console& console) const;

  std::filesystem::path summary_path() const { return folder_ / "summary.csv"; }

 private:
  std::filesystem::path record_path(const std::filesystem::path& output) const;
  std::optional<Record> record_of(const std::filesystem::path& output) const;
  /// With their records, under their own names. Returns the folder.
  std::filesystem::path set_aside(const Paths& outputs) const;

  std::filesystem::path folder_;
};

}  // namespace orisco::cli
