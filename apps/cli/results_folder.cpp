#include "cli/results_folder.h"

#include <fstream>

#include <fcntl.h>
#include <sys/file.h>

#include "io/errors.h"
#include "io/output.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

namespace fs = std::filesystem;

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (fs::create_directories(folder, error); error) {
    throw io::OutputError(folder.string() + " cannot be made a folder: " + error.message());
  }
}

/// Empty if there is no such file.
std::string text_in(const fs::path& path) {
  std::ostringstream all;
  all << std::ifstream(path, std::ios::binary).rdbuf();
  return all.str();
}

bool is_file(const fs::path& path) {
  std::error_code missing;
  return is_regular_file(path, missing);
}

}  // namespace

ResultsFolder::ResultsFolder(fs::path folder) : folder_(std::move(folder)) {
  make_folder(folder_);
}

fs::path ResultsFolder::record_path(const fs::path& output) const {
  return folder_ / "records" / output.filename().concat(".json");
}

std::optional<Record> ResultsFolder::record_of(const fs::path& output) const {
  return Record::from_json(text_in(record_path(output)));
}

bool ResultsFolder::is_finished(const Paths& outputs, const Record& record) const {
  std::error_code missing;
  const fs::file_time_type changed = fs::last_write_time(record.inputs.at("scan").path, missing);
  return !missing && std::ranges::all_of(outputs, [&](const fs::path& output) {
    const std::optional<Record> earlier = record_of(output);
    return earlier && record.difference(*earlier).empty() &&
           std::ranges::all_of(io::files_written(output), [&](const fs::path& file) {
             return is_file(file) && fs::last_write_time(file, missing) >= changed;
           });
  });
}

fs::path ResultsFolder::set_aside(const Paths& outputs) const {
  Paths names;
  for (const fs::path& output : outputs) {
    for (const fs::path& file : io::files_written(output)) {
      names.push_back(file.filename());
    }
    names.push_back(record_path(output).lexically_relative(folder_));
  }
  std::erase_if(names, [&](const fs::path& name) { return !is_file(folder_ / name); });
  fs::path aside;
  const auto is_taken = [&](const fs::path& name) { return is_file(aside / name); };
  for (int number = 1; aside.empty() || std::ranges::any_of(names, is_taken); ++number) {
    aside = folder_ / "earlier" / std::to_string(number);
  }
  for (const fs::path& name : names) {
    make_folder((aside / name).parent_path());
    std::error_code error;
    if (fs::rename(folder_ / name, aside / name, error); error) {
      throw io::OutputError(
          text((folder_ / name).string(), " cannot be set aside: ", error.message()));
    }
  }
  return aside;
}

std::list<io::PendingFile> ResultsFolder::make_room(const Paths& outputs, const Record& record,
                                                    Console& console) const {
  make_folder(folder_ / "records");
  Paths foreign;
  std::string owner;
  for (const fs::path& output : outputs) {
    const std::optional<Record> earlier = record_of(output);
    if (std::ranges::any_of(io::files_written(output), is_file) &&
        !(earlier && record.shares_scan_with(*earlier))) {
      foreign.push_back(output);
      owner = earlier && earlier->inputs.contains("scan") ? earlier->inputs.at("scan").path : owner;
    }
  }
  if (!foreign.empty()) {
    console.warn(text(foreign[0].string(),
                      owner.empty() ? " had no record of what made it" : " was the result of ",
                      owner, "; it is now in ", set_aside(foreign).string()));
  }
  std::list<io::PendingFile> records;
  for (const fs::path& output : outputs) {
    records.emplace_back(record_path(output)).append(record.json());
  }
  return records;
}

void ResultsFolder::update_summary(
    const std::function<void(network_io::GatheredSummaries&)>& change, Console& console) const {
  using network_io::GatheredSummaries;
  make_folder(folder_ / "records");
  const io::File lock(open(folder_.c_str(), O_RDONLY | O_CLOEXEC), folder_.string(),
                      io::Side::output);
  flock(lock.descriptor(), LOCK_EX);  // Where a file system has no locks, it goes on without.

  const fs::path path = summary_path();
  const std::string before = text_in(path);
  const auto kept = GatheredSummaries::from_ledger(text_in(record_path(path)));
  GatheredSummaries table = kept ? *kept : GatheredSummaries::from_csv(before);
  change(table);
  if (!before.empty() && !(kept && kept->csv() == before)) {
    console.warn(text(path.string(), kept ? " was edited" : " had no record of what made it",
                      "; as it was, it is now in ", set_aside({path}).string()));
  }
  io::PendingFile csv(path);
  io::PendingFile ledger(record_path(path));
  csv.append(table.csv());
  ledger.append(table.ledger());
  io::PendingFile::commit_together({&csv, &ledger});
}

}  // namespace orisco::cli
