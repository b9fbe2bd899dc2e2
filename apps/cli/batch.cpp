#include "cli/batch.h"

#include <set>

#include <boost/algorithm/string/replace.hpp>

#include "base/words.h"
#include "cli/failure.h"
#include "cli/job.h"
#include "cli/scan_names.h"
#include "cli/summary_keeper.h"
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
  void chose(const NamedValues& options) override {
    say("using " + as_command_line(options));
    chosen_.insert(chosen_.end(), options.begin(), options.end());
  }
  void found(const NamedValues& figures) override { say(as_sentence(figures)); }

  const NamedValues& chosen() const { return chosen_; }

 private:
  Console& shared_;
  std::string scan_;
  NamedValues chosen_;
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

/// Without a fingerprint if it cannot be read, which its job will explain.
Record::Input recorded_input(const fs::path& path, const std::optional<io::ReadOptions>& image) {
  std::error_code unreachable;
  Record::Input input{fs::weakly_canonical(fs::absolute(path, unreachable), unreachable).string(),
                      ""};
  std::vector<fs::path> files{path};
  if (image) {
    failure_of([&] { files = io::files_of(path, *image); });
  }
  failure_of([&] { input.fingerprint = fingerprint_of_files(files); });
  return input;
}

/// The options that are given alike for all scans are `shared`.
Record record_for(const Command& command, const Arguments& shared, const Task& task) {
  const Options without_effect = batch_options() + running_options();
  Record record{command.name};
  const io::ReadOptions any_spacing{.spacing = {{1, 1, 1}}};
  io::ReadOptions of_scan = any_spacing;
  of_scan.series = shared.text("series");
  record.inputs["scan"] = recorded_input(task.scan, of_scan);
  for (const Option& option : command.options) {
    if (!shared.has(option.name) || option.is_positional() || option.type == Option::Type::output ||
        std::ranges::count(without_effect, option.name, &Option::name) > 0) {
      continue;
    }
    record.options[option.name] =
        option.type == Option::Type::flag ? "" : joined(shared.texts(option.name), " ");
    const fs::path path = task.arguments.path(option.name);
    if (std::error_code missing; option.name == "model" && is_regular_file(path, missing)) {
      record.inputs[option.name] = recorded_input(path, std::nullopt);
    } else if (option.type == Option::Type::input) {
      record.inputs[option.name] = recorded_input(path, any_spacing);
    }
  }
  // As it will be read again: JSON holds no bytes that are not UTF-8.
  return Record::from_json(record.json()).value();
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
           "With --out-dir, skip the scans whose outputs are all there, and by their records are "
           "of these very inputs and options."}};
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
  const ResultsFolder folder(arguments.path("out-dir"));

  SummaryKeeper summaries(folder, arguments.texts("IN"), console);
  std::vector<int> codes;
  for (const Task& task : tasks) {
    Record record = record_for(command, shared, task);
    const bool skips = arguments.has("skip-finished") && folder.is_finished(task.outputs, record);
    console.say(text(&task - tasks.data() + 1, " of ", tasks.size(), ": ", task.scan,
                     skips ? " is finished already" : ""));
    ScanConsole own(console, task.scan);
    const std::optional<Failure> failure = failure_of([&] {
      if (!skips) {
        Job(command, task.arguments, own, false).run([&] {
          record.note_chosen(own.chosen());
          return folder.make_room(task.outputs, record, own);
        });
      }
      if (gathers) {
        summaries.add(task.scan, record, task.arguments.path("summary"));
      }
    });
    if (failure) {
      own.warn(failure->what());
      summaries.add_failure(task.scan, record, *failure);
      codes.push_back(failure->code());
    }
  }
  if (gathers) {
    summaries.finish();
  }
  if (!codes.empty()) {
    throw Failure(codes[0], text(codes.size(), " of ", tasks.size(), " scans failed"));
  }
}

}  // namespace orisco::cli
