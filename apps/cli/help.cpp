#include "cli/help.h"

#include <sstream>
#include <utility>

#include <boost/algorithm/string/replace.hpp>

#include "base/words.h"

namespace orisco::cli {
namespace {

/// The text behind a label, wrapped to 80 columns, with all its lines indented alike.
std::string wrapped(std::string label, std::size_t indent, const std::string& text) {
  std::string lines;
  if (!label.empty() && label.size() + 2 > indent) {
    lines = std::exchange(label, "") + '\n';
  }
  std::string line = label + std::string(indent - label.size(), ' ');
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() + word.size() >= 80) {
      lines += std::exchange(line, std::string(indent, ' ')) + '\n';
    }
    line += (line.size() > indent ? " " : "") + word;
  }
  return lines + line + '\n';
}

std::string spelling(const Option& option) {
  return (option.is_positional() ? "" : "--") + option.name +
         (option.placeholder.empty() ? "" : " ") + option.placeholder;
}

std::string usage(const Command& command) {
  std::string line = "orisco " + command.name;
  for (const Option& option : command.options) {
    line += option.is_positional() ? " " + option.name : "";
  }
  return line + " [options]";
}

std::string table_of(const Options& options) {
  std::string table = "| Argument | Meaning |\n|---|---|\n";
  for (const Option& option : options) {
    table += "| `" + boost::replace_all_copy(spelling(option), "|", "\\|") + "` | " + option.help +
             " |\n";
  }
  return table;
}

/// The names of the commands that have an option, with the same meaning.
std::vector<std::string> takers_of(const Option& option, const std::vector<Command>& commands) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (std::ranges::any_of(command.options, [&](const Option& other) {
          return other.name == option.name && other.help == option.help;
        })) {
      names.push_back(command.name);
    }
  }
  return names;
}

/// A table for each set of commands that share options, from the largest set to the smallest.
std::string shared_sections(const std::vector<Command>& commands) {
  std::map<std::pair<std::ptrdiff_t, std::string>, Options> groups;
  for (const Command& command : commands) {
    for (const Option& option : command.options) {
      if (const auto takers = takers_of(option, commands);
          takers.size() > 1 && takers[0] == command.name) {
        groups[{-std::ssize(takers), joined(takers, ", ")}].push_back(option);
      }
    }
  }
  std::string sections = "\n## Shared options\n";
  for (const auto& [takers, options] : groups) {
    sections += "\n### For " + takers.second + "\n\n" + table_of(options);
  }
  return sections;
}

}  // namespace

std::string overview(const std::vector<Command>& commands) {
  std::string page =
      "Orisco finds vessels in 3D scans, through orientation scores.\n\n"
      "Usage: orisco COMMAND ARGUMENTS [options]\n\nCommands:\n";
  for (const Command& command : commands) {
    page += wrapped("  " + command.name, 16, command.summary);
  }
  return page + "\nExample:\n  " + commands[0].examples[0] +
         "\n\norisco COMMAND --help tells more; orisco --version gives the version.\n";
}

std::string help(const Command& command) {
  std::string page = command.summary + "\n\nUsage: " + usage(command) + "\n\n" +
                     wrapped("", 0, command.description) + '\n';
  for (const Option& option : command.options) {
    page += wrapped("  " + spelling(option), 26, option.help);
  }
  page += "\nExamples:\n";
  for (const std::string& example : command.examples) {
    page += "  " + example + '\n';
  }
  return page;
}

std::string reference_page(const std::vector<Command>& commands) {
  std::string page =
      "# Commands\n\n<!-- Written by: orisco --reference > docs/commands.md -->\n\n"
      "A failure prints one line and leaves earlier outputs as they were. The exit code is 2 for\n"
      "the usage, 3 for an input, 4 for an output, and 1 for anything else.\n\n"
      "A length is in millimetres, unless it ends in a unit: `12um`, `0.5mm`, or `8vox` for "
      "median\nspacings. Options that several commands take stand [at the end](#shared-options).\n";
  for (const Command& command : commands) {
    page += "\n## " + command.name + "\n\n" +
            wrapped("", 0, command.summary + " " + command.description) + "\n```sh\n" +
            usage(command) + '\n';
    for (const std::string& example : command.examples) {
      page += example + '\n';
    }
    Options own = command.options;
    std::erase_if(own,
                  [&](const Option& option) { return takers_of(option, commands).size() > 1; });
    page += "```\n" + (own.empty() ? "" : '\n' + table_of(own));
  }
  return page + shared_sections(commands);
}

}  // namespace orisco::cli
