#include "cli/batch.h"

#include <set>

#include <boost/algorithm/string/replace.hpp>

#include "cli/failure.h"
#include "cli/job.h"
#include "cli/scan_names.h"
#include "io/errors.h"
#include "network_io/gathered.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

namespace fs = std::filesystem;

/// Says which scan a warning is about, since --quiet prints nothing else.
class ScanConsole : public Console {
 public:
  ScanConsole(Console& shared, std::string scan) : shared_(shared), scan_(std::move(scan)) {}

  void say(const std::string& line) override { shared_.say("  " + line); }
  void warn(const std::string& line) override {
    shared_.warn(line.starts_with(scan_) ? line : scan_ + ": " + line);
  }
  void progress(double share) override { shared_.progress(share); }
  void chose(const NamedValues& options) override { say("using " + as_command_line(options)); }
  void found(const NamedValues& figures) override { say(as_sentence(figures)); }

 private:
  Console& shared_;
  std::string scan_;
};

struct Task {
  std::string scan;
  Arguments arguments;
  std::vector<fs::path> outputs;
};

Task task_for(const Command& command, const Arguments& given, const std::string& scan,
              const std::string& name) {
  Task task{scan, given, {}};
  task.arguments.set("IN", scan);
  for (const Option& option : command.options) {
    const std::optional<std::string> value = given.text(option.name);
    if (value && option.type == Option::Type::output) {
      require(!value->empty() && value->find('/') == std::string::npos, "'", *value,
              "' must be a file's name without a folder, since it goes into --out-dir");
      task.outputs.push_back(given.path("out-dir") /
                             (name + (value->starts_with('.') ? "" : "_") + *value));
      task.arguments.set(option.name, task.outputs.back().string());
    } else if (value && option.type == Option::Type::input && !option.is_positional()) {
      task.arguments.set(option.name, boost::replace_all_copy(*value, "{name}", name));
    }
  }
  return task;
}

std::vector<Task> plan_tasks(const Command& command, const Arguments& arguments) {
  const std::vector<std::string> scans = arguments.texts("IN");
  const std::vector<std::string> names = scan_names(scans);
  std::set<fs::path> taken;
  for (const std::string& scan : scans) {
    std::error_code unreachable;
    taken.insert(fs::canonical(scan, unreachable));
  }
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < scans.size(); ++i) {
    tasks.push_back(task_for(command, arguments, scans[i], names[i]));
    for (const fs::path& output : tasks.back().outputs) {
      require(taken.insert(fs::weakly_canonical(fs::absolute(output))).second, output.string(),
              " is also an input or another output; give another --out-dir or other names");
    }
  }
  return tasks;
}

/// A job's outputs appear together or not at all, so those that are there are whole.
bool is_finished(const Task& task) {
  std::error_code missing;
  const fs::file_time_type changed = fs::last_write_time(task.scan, missing);
  return !missing && std::ranges::all_of(task.outputs, [&](const fs::path& output) {
    return fs::last_write_time(output, missing) >= changed && !missing;
  });
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (fs::create_directories(folder, error); error) {
    throw io::OutputError(folder.string() + " cannot be made a folder: " + error.message());
  }
}

}  // namespace

Options batch_options() {
  using enum Option::Type;
  return {{"out-dir", text, "DIR",
           "Take any number of scans and no OUT, and write into this folder. Each output's name "
           "then follows its scan's, and {name} in --mask, --vessels and --atlas stands for that. "
           "A scan that fails does "
           "not stop the others. centerlines also gathers summary.csv."},
          {"out-name", text, "FILE",
           "With --out-dir, the name for OUT. By default it is vesselness.nii.gz, mask.nii.gz or "
           "network.vtp."},
          {"skip-finished", flag, "",
           "With --out-dir, skip the scans whose outputs are all there, and newer than the scan."}};
}

bool is_batch(const Command& command, std::span<const std::string> words) {
  return !command.batch_name.empty() && std::ranges::any_of(words, [](const std::string& word) {
    return word == "--out-dir" || word.starts_with("--out-dir=");
  });
}

Options options_of_batch(const Command& command) {
  Options options = command.options;
  std::erase_if(options, [](const Option& option) { return option.name == "OUT"; });
  std::ranges::find(options, "IN", &Option::name)->type = Option::Type::inputs;
  return options;
}

void run_batch(const Command& command, const Arguments& arguments, Console& console) {
  Arguments shared = arguments;
  shared.set("OUT", arguments.text("out-name").value_or(command.batch_name));
  const bool gathers = std::ranges::count(command.options, "summary", &Option::name) > 0;
  if (gathers && !shared.has("summary")) {
    shared.set("summary", "summary.json");
  }
  const std::vector<Task> tasks = plan_tasks(command, shared);
  make_folder(arguments.path("out-dir"));

  network_io::GatheredSummaries table;
  std::vector<int> codes;
  for (const Task& task : tasks) {
    const bool skips = arguments.has("skip-finished") && is_finished(task);
    console.say(text(&task - tasks.data() + 1, " of ", tasks.size(), ": ", task.scan,
                     skips ? " is finished already" : ""));
    ScanConsole own(console, task.scan);
    const std::optional<Failure> failure = failure_of([&] {
      if (!skips) {
        Job(command, task.arguments, own, false).run();
      }
      if (gathers) {
        table.add(task.scan, task.arguments.path("summary"));
      }
    });
    if (failure) {
      own.warn(failure->what());
      table.add_failure(task.scan, failure->what());
      codes.push_back(failure->code());
    }
  }
  if (gathers) {
    const fs::path path = arguments.path("out-dir") / "summary.csv";
    io::PendingFile file(path);
    file.append(table.csv());
    file.commit();
    console.say("wrote " + path.string());
  }
  if (!codes.empty()) {
    throw Failure(codes[0], text(codes.size(), " of ", tasks.size(), " scans failed"));
  }
}

}  // namespace orisco::cli
