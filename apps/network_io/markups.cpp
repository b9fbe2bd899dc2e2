#include "network_io/markups.h"

#include <charconv>
#include <sstream>

#include <boost/algorithm/string.hpp>
#include <nlohmann/json.hpp>

#include "base/units.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {
namespace {

/// Older files number the systems.
Vector3 in_lps(const Vector3& point, const std::string& system) {
  const bool is_ras = system == "RAS" || system == "0";
  require(is_ras || system == "LPS" || system == "1", "has its points in '", system,
          "', not in LPS or RAS");
  return is_ras ? Vector3{-point.x, -point.y, point.z} : point;
}

std::vector<Vector3> points_in_json(const std::string& content) {
  const nlohmann::json markups = nlohmann::json::parse(content).at("markups");
  require(markups.is_array() && markups.size() == 1, "must hold one list of points");
  const nlohmann::json& list = markups.front();
  // A unit is a word, or a code whose first part is one.
  const nlohmann::json units = list.value("coordinateUnits", nlohmann::json("mm"));
  const auto unit = (units.is_array() ? units.at(0) : units).get<std::string>();
  require(unit == "mm" || unit == "um", "has its points in '", unit, "', not in mm or um");
  std::vector<Vector3> points;
  for (const nlohmann::json& point : list.at("controlPoints")) {
    if (point.value("positionStatus", "defined") == "defined") {
      const auto [x, y, z] = point.at("position").get<std::array<double, 3>>();
      points.push_back((unit == "um" ? micrometre : 1) *
                       in_lps({x, y, z}, list.value("coordinateSystem", "LPS")));
    }
  }
  return points;
}

double coordinate_in(std::string cell, int line) {
  boost::trim(cell);
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  require(error == std::errc() && end == cell.data() + cell.size() && std::isfinite(value), "has '",
          cell, "' for a coordinate in line ", line);
  return value;
}

std::vector<Vector3> points_in_fcsv(const std::string& content) {
  std::vector<Vector3> points;
  std::string system = "RAS";
  std::istringstream lines(content);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    boost::trim(line);
    if (line.starts_with('#')) {
      const std::string setting = boost::erase_all_copy(line, " ");
      system = setting.starts_with("#CoordinateSystem=") ? setting.substr(setting.find('=') + 1)
                                                         : system;
      require(!setting.starts_with("#columns=") || setting.starts_with("#columns=id,x,y,z"),
              "must have the columns id,x,y,z first");
    } else if (!line.empty()) {
      std::vector<std::string> cells;
      std::istringstream row(line);
      for (std::string cell; std::getline(row, cell, ',');) {
        cells.push_back(cell);
      }
      require(cells.size() >= 4, "has no point in line ", number);
      points.push_back(in_lps({coordinate_in(cells[1], number), coordinate_in(cells[2], number),
                               coordinate_in(cells[3], number)},
                              system));
    }
  }
  return points;
}

}  // namespace

std::vector<Vector3> points_in_markups(const std::string& content) {
  const std::string bare =
      boost::trim_left_copy(content.starts_with("\xEF\xBB\xBF") ? content.substr(3) : content);
  if (bare.starts_with('#')) {
    return points_in_fcsv(bare);
  }
  try {
    return points_in_json(bare);
  } catch (const nlohmann::json::exception&) {
    throw std::invalid_argument("is no list of points as Slicer saves them, in .mrk.json or .fcsv");
  }
}

std::string curve_markups(const std::vector<Vector3>& points) {
  nlohmann::ordered_json control_points = nlohmann::ordered_json::array();
  for (const Vector3& point : points) {
    control_points.push_back(
        {{"label", ""}, {"position", {point.x, point.y, point.z}}, {"positionStatus", "defined"}});
  }
  const nlohmann::ordered_json curve{{"type", "Curve"},
                                     {"coordinateSystem", "LPS"},
                                     {"coordinateUnits", "mm"},
                                     {"locked", true},
                                     {"controlPoints", control_points}};
  const nlohmann::ordered_json file{
      {"@schema",
       "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/"
       "Schema/markups-schema-v1.0.3.json#"},
      {"markups", {curve}}};
  return file.dump(1) + '\n';
}

}  // namespace orisco::network_io
