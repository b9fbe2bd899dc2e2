#include "cli/summary_keeper.h"

#include "orisco/numeric/require.h"

namespace orisco::cli {

void SummaryKeeper::add(const std::string& scan, const Record& record,
                        const std::filesystem::path& summary) {
  update([&](auto& table) { table.add(scan, record, summary); });
}

void SummaryKeeper::add_failure(const std::string& scan, const Record& record,
                                const Failure& failure) {
  failures_.push_back({scan, record.inputs.at("scan"), "", "", {}, failure.what()});
  is_due_ = is_due_ || failure.code() != 2;
}

void SummaryKeeper::finish() {
  if (is_due_ || !exists(folder_.summary_path())) {
    update([](auto& /*table*/) {});
    console_.say("wrote " + folder_.summary_path().string());
  }
  if (earlier_ > 0) {
    console_.warn(text(folder_.summary_path().string(), " has ", earlier_,
                       earlier_ == 1 ? " row" : " rows",
                       " from other or unknown options, with the status 'earlier'; run those "
                       "scans again before you compare them"));
  }
}

void SummaryKeeper::update(const std::function<void(network_io::GatheredSummaries&)>& change) {
  const auto all_changes = [&](network_io::GatheredSummaries& table) {
    table.drop_removed(folder_.summary_path().parent_path(), scans_);
    for (const auto& row : failures_) {
      table.add_failure(row.scan, row.input, row.failure);
    }
    change(table);
    earlier_ = table.count_earlier();
  };
  folder_.update_summary(all_changes, console_);
  failures_.clear();
  is_due_ = true;
}

}  // namespace orisco::cli
