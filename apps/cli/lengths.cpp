#include "cli/lengths.h"

#include "base/units.h"
#include "base/words.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::cli {
namespace {

/// The number and the name of the unit in each word of an option.
std::vector<std::pair<std::string, std::string>> length_words(const Arguments& arguments,
                                                              const std::string& name) {
  std::vector<std::pair<std::string, std::string>> words;
  for (const std::string& word : arguments.words(name)) {
    const std::size_t end = word.find_last_of("0123456789.") + 1;
    words.emplace_back(trimmed(word.substr(0, end)), trimmed(word.substr(end)));
  }
  return words;
}

}  // namespace

std::vector<double> lengths(const Arguments& arguments, const std::string& name, std::size_t group,
                            const Grid* grid) {
  std::vector<double> all;
  for (const auto& [digits, unit_word] : length_words(arguments, name)) {
    std::optional<double> unit = unit_word.empty() ? 1 : millimetres(unit_word);
    if (grid != nullptr &&
        std::ranges::count(split("vox voxel voxels", " "), lower_case(unit_word)) > 0) {
      unit = median(grid->spacing);
    }
    const auto value = to_number(digits);
    require(value && unit, "--", name, " takes a number, with or without a unit such as mm",
            grid != nullptr ? ", um or vox" : " or um", ", not '", digits, unit_word, "'");
    all.push_back(decimal_product(*value, *unit));
  }
  require(all.size() % group == 0, "--", name, " takes ", group, " numbers, not ", all.size());
  return all;
}

std::optional<double> length_of(const Arguments& arguments, const std::string& name,
                                const Grid& grid) {
  const std::vector<double> given = lengths(arguments, name, 1, &grid);
  require(given.size() < 2, "--", name, " takes a number, not '", arguments.text(name).value_or(""),
          "'");
  return given.empty() ? std::nullopt : std::optional(given[0]);
}

std::vector<Vector3> points_of(const Arguments& arguments, const std::string& name) {
  const std::vector<double> numbers = lengths(arguments, name, 3);
  std::vector<Vector3> points;
  for (std::size_t i = 0; i < numbers.size(); i += 3) {
    points.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
  }
  return points;
}

double finest_unit(const Arguments& arguments, const std::string& name) {
  double finest = 1;
  for (const auto& [digits, unit_word] : length_words(arguments, name)) {
    finest = std::min(finest, millimetres(unit_word).value_or(1));
  }
  return finest;
}

std::string LengthFormat::operator()(double millimetres) const {
  return unit <= micrometre ? text(millimetres / micrometre, "um") : text(millimetres);
}

}  // namespace orisco::cli
