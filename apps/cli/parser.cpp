#include "cli/parser.h"

#include <CLI/CLI.hpp>

#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

CLI::Option* declare(CLI::App& app, const Option& option) {
  if (option.is_positional()) {
    CLI::Option* declared = app.add_option(option.name)->required();
    return option.type == Option::Type::inputs ? declared->expected(1, -1)->allow_extra_args()
                                               : declared;
  }
  if (option.type == Option::Type::flag) {
    return app.add_flag("--" + option.name)->disable_flag_override();
  }
  CLI::Option* declared = app.add_option("--" + option.name);
  if (option.type == Option::Type::choice) {
    return declared->check(CLI::IsMember(option.words()));
  }
  // A group of numbers is one value, which may be given again only if it is a point or files.
  declared->type_size(static_cast<int>(std::ranges::count(option.placeholder, ' ')) + 1);
  const bool repeats =
      option.type == Option::Type::point || option.type == Option::Type::input_group;
  return repeats ? declared->take_all() : declared;
}

/// Where spaces part the numbers, a comma would be taken to part them again.
void refuse_decimal_comma(const Option& option, const std::string& value) {
  require(
      option.type == Option::Type::input_group ||
          option.placeholder.find(' ') == std::string::npos || value.find(',') == std::string::npos,
      "--", option.name, " takes numbers between spaces, with a decimal point, not '", value, "'");
}

}  // namespace

std::optional<Arguments> parse(const Options& options, std::span<const std::string> words) {
  CLI::App app;
  app.allow_extras();
  std::vector<const CLI::Option*> declared;
  for (const Option& option : options) {
    declared.push_back(declare(app, option));
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(error.what() + std::string("; see --help"));
  }
  for (const std::string& extra : app.remaining()) {
    if (extra != "--") {
      const bool may_be_scan =
          !extra.starts_with('-') && std::ranges::count(options, "out-dir", &Option::name) > 0;
      throw std::invalid_argument("'" + extra + "' is no option or argument here; " +
                                  (may_be_scan ? "for many scans, give --out-dir" : "see --help"));
    }
  }
  Arguments arguments;
  for (std::size_t i = 0; i < options.size(); ++i) {
    for (const std::string& value : declared[i]->results()) {
      refuse_decimal_comma(options[i], value);
      arguments.add(options[i].name, value);
    }
  }
  return arguments;
}

}  // namespace orisco::cli
