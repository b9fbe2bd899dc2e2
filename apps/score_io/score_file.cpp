#include "score_io/score_file.h"

#include <fstream>

#include <boost/algorithm/string/case_conv.hpp>

#include "io/errors.h"
#include "orisco/numeric/require.h"
#include "score_io/description.h"
#include "score_io/direction_list.h"

namespace orisco::score_io {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t longest_text = 1U << 20U;

std::string read_text(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  std::ifstream file(path, std::ios::binary);
  if (error || !file || size > longest_text) {
    throw io::InputError(text(path.string(), " cannot be read: ",
                              error ? error.message() : (file ? "it is too long" : "no access")));
  }
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string ending(const fs::path& path) {
  return boost::to_lower_copy(path.extension().string());
}

}  // namespace

std::optional<fs::path> sidecar_of(const fs::path& score) {
  if (ending(score) == ".nrrd" || ending(score) == ".nhdr") {
    return std::nullopt;
  }
  fs::path sidecar = score;
  return (ending(score) == ".gz" ? sidecar.replace_extension() : sidecar)
      .replace_extension(".json");
}

void require_replaceable(const fs::path& sidecar) {
  std::error_code absent;
  const std::uintmax_t size = fs::file_size(sidecar, absent);
  if (!absent && size > 0 && (size > longest_text || !is_description(read_text(sidecar)))) {
    throw io::OutputError(
        sidecar.string() +
        " is a JSON file that Orisco did not write, and the score's description would replace it; "
        "give the score another name, or write .nrrd");
  }
}

ScoreSettings settings_of(const io::Input& score, const fs::path& path) try {
  const std::optional<fs::path> sidecar = sidecar_of(path);
  require(sidecar ? score.volumes.size() > 1 || fs::exists(*sidecar)
                  : score.fields.contains(description_key),
          "is not a score that Orisco wrote");
  require(!sidecar || fs::exists(*sidecar), "lacks its sidecar ", sidecar.value_or("").string(),
          ", which describes the score; keep the two together");
  ScoreSettings settings =
      parse_description(sidecar ? read_text(*sidecar) : score.fields.at(description_key));
  const int volumes = ScoreLayout(settings).volumes;
  require(std::ssize(score.volumes) == volumes, "holds ", score.volumes.size(),
          " volumes, but its description calls for ", volumes);
  return settings;
} catch (const std::invalid_argument& error) {
  throw io::InputError(path.string() + " " + error.what());
}

std::vector<sphere::WeightedDirection> read_directions(const fs::path& path) try {
  return sphere::weigh_directions(parse_direction_list(read_text(path)));
} catch (const std::invalid_argument& error) {
  throw io::InputError(path.string() + " is no list of directions: " + error.what());
}

}  // namespace orisco::score_io
