#include "cli/lengths.h"

#include "base/units.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::cli {

std::vector<double> lengths(const Arguments& arguments, const std::string& name, std::size_t group,
                            const Grid* grid) {
  std::vector<double> all;
  const auto voxel = grid != nullptr ? std::optional(median(grid->spacing)) : std::nullopt;
  for (const std::string& word : arguments.words(name)) {
    all.push_back(parse_length(word, text("--", name), voxel).millimetres);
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
  for (const std::string& word : arguments.words(name)) {
    finest = std::min(finest, parse_length(word, text("--", name)).unit);
  }
  return finest;
}

std::string LengthFormat::operator()(double millimetres) const {
  return unit <= micrometre ? text(millimetres / micrometre, "um") : text(millimetres);
}

}  // namespace orisco::cli
