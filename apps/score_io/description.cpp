#include "score_io/description.h"

#include <nlohmann/json.hpp>

#include "orisco/numeric/require.h"

namespace orisco::score_io {
namespace {

using Json = nlohmann::ordered_json;
using wavelet::Family;

constexpr const char* format_name = "orisco-score";
constexpr int format_version = 1;

template <typename T>
std::string name_of(const std::map<std::string, T>& names, T value) {
  return std::ranges::find(names, value, &std::pair<const std::string, T>::second)->first;
}

template <typename T>
T named(const std::map<std::string, T>& names, const Json& name) {
  require(names.contains(name.get<std::string>()), "the name ", name.dump(), " is unknown");
  return names.at(name.get<std::string>());
}

int count(const Json& value) {
  require(value.is_number_unsigned() && value <= 1'000'000, value.dump(), " is no fit count");
  return value.get<int>();
}

Json describe_wavelets(const Family& given) {
  const Family family = wavelet::resolved(given);
  Json json{{"profile", name_of(profile_names, family.profile)}, {"beta", family.beta.value()}};
  if (family.profile == Family::Profile::all_scale) {
    json.update({{"alpha", family.alpha.value()}, {"flatten", family.flatten}});
  } else {
    json.update({{"eta", family.eta.value()},
                 {"delta", family.delta.value()},
                 {"low_peak", family.low_peak},
                 {"high_peak", family.high_peak}});
  }
  json.update({{"cap", name_of(cap_names, family.cap.shape)},
               {"cap_width", family.cap.width},
               {"degree", family.degree}});
  for (const wavelet::Design& design : wavelet::designs(family)) {
    json["series_orders"].push_back(design.series_order);
  }
  return json;
}

void parse_wavelets(const Json& json, ScoreSettings& settings) {
  Family& family = settings.family;
  const Json& orders = json.at("series_orders");
  family.profile = named(profile_names, json.at("profile"));
  family.beta = json.at("beta").get<double>();
  if (family.profile == Family::Profile::all_scale) {
    family.alpha = json.at("alpha").get<double>();
    family.flatten = json.at("flatten");
  } else {
    family.eta = json.at("eta").get<double>();
    family.delta = json.at("delta").get<double>();
    family.low_peak = json.at("low_peak");
    family.high_peak = json.at("high_peak");
    family.scales = static_cast<int>(orders.size());
  }
  family.cap = {named(cap_names, json.at("cap")), json.at("cap_width")};
  family.degree = count(json.at("degree"));
  family.series_order = count(orders.at(0));
  settings.designs = wavelet::designs(family);
  require(orders.size() == settings.designs.size(), "each scale needs one series order");
  for (std::size_t scale = 0; scale < orders.size(); ++scale) {
    settings.designs[scale].series_order = count(orders[scale]);
  }
}

ScoreSettings parse_version_1(const Json& json) {
  ScoreSettings settings{.resolution = json.at("resolution").get<double>(),
                         .directions = {},
                         .part = named(part_names, json.at("part"))};
  parse_wavelets(json.at("wavelets"), settings);
  const auto units = json.at("directions").get<std::vector<std::vector<double>>>();
  const auto weights = json.at("weights").get<std::vector<double>>();
  require(units.size() == weights.size(), "each direction needs one weight");
  for (std::size_t i = 0; i < units.size(); ++i) {
    require(units[i].size() == 3, "a direction needs three numbers");
    settings.directions.push_back({{units[i][0], units[i][1], units[i][2]}, weights[i]});
  }
  require(ScoreLayout(settings).volumes == count(json.at("volumes")),
          "the count of volumes does not fit the rest");
  return settings;
}

}  // namespace

const std::map<std::string, ScorePart> part_names{{"complex", ScorePart::complex},
                                                  {"real", ScorePart::real},
                                                  {"imaginary", ScorePart::imaginary},
                                                  {"magnitude", ScorePart::magnitude},
                                                  {"harmonics", ScorePart::harmonics}};
const std::map<std::string, Family::Profile> profile_names{
    {"all-scale", Family::Profile::all_scale}, {"multi-scale", Family::Profile::multi_scale}};
const std::map<std::string, wavelet::Cap::Shape> cap_names{{"heat", wavelet::Cap::Shape::heat},
                                                           {"bump", wavelet::Cap::Shape::bump},
                                                           {"point", wavelet::Cap::Shape::point}};

std::string describe(const ScoreSettings& settings, const Grid& grid) {
  const ScoreLayout layout(settings);
  Json json{{"format", format_name},
            {"version", format_version},
            {"part", name_of(part_names, settings.part)},
            {"volumes", layout.volumes},
            {"remainder", layout.has_remainder},
            {"resolution", score_resolution(settings, grid)},
            {"wavelets", describe_wavelets(settings.family)},
            {"space", "LPS"}};
  for (const auto& [unit, weight] : settings.directions) {
    json["directions"].push_back({unit.x, unit.y, unit.z});
    json["weights"].push_back(weight);
  }
  return json.dump();
}

bool is_description(const std::string& text) {
  const Json json = Json::parse(text, nullptr, false);
  return json.contains("format") && json["format"] == format_name;
}

ScoreSettings parse_description(const std::string& text) {
  const Json json = Json::parse(text, nullptr, false);
  require(!json.is_discarded(), "has a description that is not JSON");
  require(is_description(text), "is not a score that Orisco wrote");
  const bool has_version = json.contains("version") && json["version"].is_number_unsigned();
  require(!has_version || json["version"] <= format_version, "is a score of format version ",
          has_version ? json["version"].dump() : "", ", but this Orisco reads only up to ",
          format_version, "; use a newer one");
  try {
    require(has_version && json["version"] == 1, "it names no known version");
    return parse_version_1(json);
  } catch (const std::exception& error) {
    throw std::invalid_argument(std::string("has a damaged description: ") + error.what());
  }
}

}  // namespace orisco::score_io
