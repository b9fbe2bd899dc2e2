#include <cstdlib>
#include <iostream>

#include "cli/batch.h"
#include "cli/commands/commands.h"
#include "cli/failure.h"
#include "cli/help.h"
#include "cli/job.h"
#include "cli/parser.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

void run_command(const Command& command, std::span<const std::string> words) {
  const bool batch = is_batch(command, words);
  const auto arguments = parse(batch ? options_of_batch(command) : command.options, words);
  if (!arguments) {
    std::cout << help(command);
    return;
  }
  Terminal terminal(arguments->has("quiet"));
  if (batch) {
    run_batch(command, *arguments, terminal);
  } else {
    for (const Option& option : batch_options()) {
      require(!arguments->has(option.name), "--", option.name, " needs --out-dir");
    }
    Job(command, *arguments, terminal, false).run();
  }
}

void dispatch(std::span<const std::string> words) {
  const std::vector commands{vesselness_command(), segment_command(),     centerlines_command(),
                             trace_command(),      learn_command(),       enhance_command(),
                             score_command(),      reconstruct_command(), wavelets_command(),
                             info_command(),       phantom_command()};
  require(!words.empty(), "give a command, as in 'orisco vesselness IN OUT'; see --help");
  const std::string& first = words[0];
  if (first == "--help" || first == "-h" || first == "help") {
    std::cout << overview(commands);
  } else if (first == "--version") {
    std::cout << "orisco " ORISCO_VERSION "\n";
  } else if (first == "--reference") {
    std::cout << reference_page(commands);
  } else {
    const auto command = std::ranges::find(commands, first, &Command::name);
    require(command != commands.end(), "'", first, "' is no command; see --help");
    run_command(*command, words.subspan(1));
  }
}

}  // namespace
}  // namespace orisco::cli

int main(int argc, char** argv) {
  const int code = orisco::cli::guarded(
      [&] { orisco::cli::dispatch(std::vector<std::string>(argv + 1, argv + argc)); });
#ifdef __SANITIZE_ADDRESS__
  return code;  // Leaks are sought on the way out.
#else
  // All files are closed. After DICOM, taking GDCM's dictionaries apart would only cost time.
  std::cout.flush();
  std::quick_exit(code);
#endif
}
