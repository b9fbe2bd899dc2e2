#include "slicer/module.h"

#include <chrono>
#include <iostream>

#include "base/words.h"
#include "cli/commands/commands.h"
#include "cli/job.h"
#include "cli/parser.h"
#include "orisco/model/model.h"

namespace orisco::slicer {
namespace {

using Type = Option::Type;

/// Slicer logs anything on standard error as an error, so even warnings go to standard output.
class SlicerConsole : public cli::Console {
 public:
  void say(const std::string& line) override { std::cout << line << std::endl; }

  void warn(const std::string& line) override {
    say("warning: " + line);
    std::string& notices = values_["notices"];
    notices += (notices.empty() ? "" : "; ") + line;
  }

  void progress(double share) override {
    if (share >= shown_ + 0.01) {
      shown_ = share;
      std::cout << "<filter-progress>" << share << "</filter-progress>" << std::endl;
    }
  }

  void chose(const cli::NamedValues& options) override {
    say("using " + cli::as_command_line(options));
    found({{"settings", cli::as_command_line(options)}});
    found(options);
  }

  void found(const cli::NamedValues& figures) override {
    for (const auto& [name, value] : figures) {
      values_[name] = value.empty() ? "yes" : value;
    }
  }

  std::string value(const std::string& name) const {
    return values_.contains(name) ? values_.at(name) : "none";
  }

 private:
  double shown_ = 0;
  std::map<std::string, std::string> values_;
};

/// As Slicer spells it: the numbers of a group come in one word.
Option as_sent(Option option) {
  option.name = identifier(option.name);
  if (option.type != Type::choice && option.type != Type::flag) {
    option.placeholder = "VALUE";
  }
  return option;
}

bool means_unset(const Option& option, const cli::Arguments& sent) {
  const std::string name = identifier(option.name);
  if (!sent.has(name) || sent.text(name)->empty()) {
    return true;
  }
  if (option.type == Type::region) {
    return std::ranges::all_of(sent.numbers(name), [](double number) { return number == 0; });
  }
  return !option.slicer.unset.empty() && sent.number(name) == std::stod(option.slicer.unset);
}

}  // namespace

Module module_named(const std::string& name) {
  if (name == "OriscoScore") {
    return {"Orisco Orientation Score",
            cli::score_command(),
            {{"volumes", "Components"}, {"resolution", "Resolution (mm)"}, {"notices", "Notices"}}};
  }
  if (name == "OriscoCenterlines") {
    return {"Orisco Centerlines",
            cli::centerlines_command(),
            {{"model", "Model"},
             {"total-length", "Total length"},
             {"length-density", "Length density"},
             {"volume-fraction", "Volume fraction"},
             {"branches", "Branches"},
             {"junctions", "Junctions"},
             {"loops", "Loops"},
             {"parts", "Parts"},
             {"notices", "Notices"}}};
  }
  if (name == "OriscoTrace") {
    return {"Orisco Trace",
            cli::trace_command(),
            {{"length", "Length"},
             {"narrowest-diameter", "Narrowest diameter"},
             {"stenosis-by-diameter", "Stenosis by diameter"},
             {"stenosis-by-area", "Stenosis by area"},
             {"reference-diameter", "Reference diameter"},
             {"greatest-diameter", "Greatest diameter"},
             {"notices", "Notices"}}};
  }
  if (name == "OriscoLearn") {
    return {"Orisco Learn",
            cli::learn_command(),
            {{"model", "Started from"},
             {"held-out-Dice-before", "Dice on held-out labels, before"},
             {"held-out-Dice-after", "Dice on held-out labels, after"},
             {"notices", "Notices"}}};
  }
  if (name == "OriscoEnhance") {
    return {"Orisco Enhance",
            cli::enhance_command(),
            {{"noise", "Noise level"}, {"notices", "Notices"}}};
  }
  return {"Orisco Vesselness",
          cli::vesselness_command(),
          {{"min-radius", "Smallest radius (mm)"},
           {"max-radius", "Largest radius (mm)"},
           {"model", "Model"},
           {"noise", "Noise level"},
           {"low-threshold", "Low threshold"},
           {"high-threshold", "High threshold"},
           {"settings", "All settings"},
           {"notices", "Notices"}}};
}

Options options_of(const Module& module) {
  Options options = module.command.options;
  std::erase_if(options, [](const Option& option) { return option.slicer.label.empty(); });
  // A panel has a list for the built-in models, and a field of its own for a file.
  if (const auto model = std::ranges::find(options, "model", &Option::name);
      model != options.end()) {
    model->type = Type::choice;
    model->placeholder = "auto|" + joined(Model::built_in_names(), "|");
    options.insert(model + 1, {"model-file",
                               Type::input,
                               "FILE",
                               "A model that was learned from labels, in place of a built-in one.",
                               {.label = "Model file", .node = "file"}});
  }
  return options;
}

std::string identifier(std::string name) {
  std::ranges::replace(name, '-', '_');
  return name;
}

void run(const Module& module, const std::vector<std::string>& words) {
  if (std::ranges::count(words, "--xml") > 0) {
    std::cout << description(module);
    return;
  }
  const Options options = options_of(module);
  Options spelled{{"returnparameterfile", Type::text, "FILE", ""},
                  {"processinformationaddress", Type::text, "ADDRESS", ""}};
  for (const auto& [key, label] : module.returns) {
    spelled.push_back({"chosen_" + identifier(key), Type::text, "IGNORED", ""});
  }
  std::ranges::transform(options, std::back_inserter(spelled), as_sent);
  const std::optional<cli::Arguments> sent = cli::parse(spelled, words);
  if (!sent) {
    std::cout << "A module for 3D Slicer; --xml describes it. From a shell, use: orisco "
              << module.command.name << '\n';
    return;
  }
  cli::Arguments arguments;
  for (const Option& option : options) {
    if (!means_unset(option, *sent)) {
      for (const std::string& value : sent->texts(identifier(option.name))) {
        arguments.add(option.name, value);
      }
    }
  }
  if (const auto file = arguments.text("model-file")) {
    arguments.set("model", *file);
  }

  SlicerConsole console;
  cli::Job job(module.command, arguments, console, true);
  std::optional<io::PendingFile> returns;
  if (sent->has("returnparameterfile")) {
    returns.emplace(sent->path("returnparameterfile"));
  }
  const auto start = std::chrono::steady_clock::now();
  const std::string name = "<filter-name>" + module.title + "</filter-name>\n";
  std::cout << "<filter-start>\n"
            << name << "<filter-comment>" << module.command.summary
            << "</filter-comment>\n</filter-start>" << std::endl;
  job.run();
  if (returns) {
    for (const auto& [key, label] : module.returns) {
      returns->append("chosen_" + identifier(key) + " = " + console.value(key) + '\n');
    }
    returns->commit();
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << "<filter-end>\n"
            << name << "<filter-time>" << taken.count() << "</filter-time>\n</filter-end>"
            << std::endl;
}

}  // namespace orisco::slicer
