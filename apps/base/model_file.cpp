#include "base/model_file.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco {
namespace {

/// A hundred times any model, so that a scan that is given by mistake is not read whole.
constexpr std::uintmax_t largest_model_file = 16U << 20U;

Model read_model(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  require(!error, "it cannot be read: ", error.message());
  require(size <= largest_model_file, "it is no Orisco model");
  std::string json(size, 0);
  require(std::ifstream(path, std::ios::binary).read(json.data(), std::ssize(json)).good(),
          "it cannot be read");
  return Model::from_json(json);
}

}  // namespace

Model model_named(const std::string& name) {
  std::error_code error;
  const bool is_path = name.find_first_of("./") != std::string::npos ||
                       std::filesystem::is_regular_file(name, error);
  if (!is_path || std::ranges::count(Model::built_in_names(), name) > 0) {
    return Model::built_in(one_line(name));
  }
  try {
    return read_model(name);
  } catch (const std::invalid_argument& fault) {
    throw std::invalid_argument(text(name, ": ", fault.what()));
  }
}

bool is_built_in(const Model& model) {
  return std::ranges::count(Model::built_in_names(), model.name()) > 0 &&
         model == Model::built_in(model.name());
}

}  // namespace orisco
