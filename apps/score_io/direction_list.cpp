#include "score_io/direction_list.h"

#include <algorithm>

#include <boost/algorithm/string/replace.hpp>

#include "orisco/numeric/require.h"

namespace orisco::score_io {

std::vector<Vector3> parse_direction_list(std::string text) {
  require(text.find('\0') == std::string::npos, "it is not plain text; save it as UTF-8");
  if (text.starts_with("\xEF\xBB\xBF")) {
    text.erase(0, 3);
  }
  boost::replace_all(text, "\r\n", "\n");
  std::ranges::replace(text, '\r', '\n');
  std::ranges::replace(text, ',', ' ');

  std::vector<Vector3> directions;
  std::istringstream lines(text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::vector<double> values;
    for (std::string word; words >> word;) {
      const std::optional<double> value = parse_number<double>(word);
      require(value && std::isfinite(*value), "line ", number,
              " holds something that is no number");
      values.push_back(*value);
    }
    if (!values.empty()) {
      require(values.size() == 3, "line ", number, " has ", values.size(),
              " numbers; give x, y and z, one direction a line");
      directions.push_back({values[0], values[1], values[2]});
      require(length(directions.back()) > 0, "line ", number, " is a direction of length 0");
    }
  }
  return directions;
}

}  // namespace orisco::score_io
