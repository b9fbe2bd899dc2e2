#include "orisco/model/model.h"

#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>

#include "orisco/model/built_in.h"
#include "orisco/model/format.h"
#include "orisco/numeric/require.h"

namespace orisco {
namespace {

/// A hundred times any model, so that a scan that is given by mistake is not read whole.
constexpr std::uintmax_t largest_model_file = 16U << 20U;

std::string text_of(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  require(!error, "it cannot be read: ", error.message());
  require(size <= largest_model_file, "it is no Orisco model");
  std::string json(size, 0);
  require(std::ifstream(path, std::ios::binary).read(json.data(), std::ssize(json)).good(),
          "it cannot be read");
  return json;
}

bool names_a_built_in(const std::string& name) {
  return std::ranges::count(Model::built_in_names(), name) > 0;
}

}  // namespace

const std::vector<std::string>& Model::built_in_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const model::BuiltInFile& file : model::built_in_files()) {
      all.emplace_back(file.name);
    }
    return all;
  }();
  return names;
}

Model Model::built_in(std::string_view name) {
  const auto files = model::built_in_files();
  const auto file = std::ranges::find(files, name, &model::BuiltInFile::name);
  if (file == files.end()) {
    std::string list;
    for (const std::string& known : built_in_names()) {
      list += (list.empty() ? "" : ", ") + known;
    }
    throw std::invalid_argument(text("there is no model '", name, "'; built in are ", list));
  }
  // Each is parsed once, and only if it is used.
  static std::mutex mutex;
  static std::map<std::string_view, Model> parsed;
  const std::scoped_lock lock(mutex);
  if (!parsed.contains(file->name)) {
    parsed.emplace(file->name, from_json(file->json));
  }
  return parsed.at(file->name);
}

Model Model::from_json(std::string_view json) {
  return Model(model::read_definition(json));
}

Model Model::named(const std::string& name_or_path) {
  std::error_code error;
  const bool is_path = name_or_path.find_first_of("./") != std::string::npos ||
                       std::filesystem::is_regular_file(name_or_path, error);
  if (!is_path || names_a_built_in(name_or_path)) {
    return built_in(name_or_path);
  }
  try {
    return from_json(text_of(name_or_path));
  } catch (const std::invalid_argument& fault) {
    throw std::invalid_argument(text(name_or_path, ": ", fault.what()));
  }
}

bool Model::is_built_in() const {
  return names_a_built_in(name()) && *this == built_in(name());
}

Model::Model(model::Definition definition)
    : definition_(std::make_shared<const model::Definition>(std::move(definition))) {}

const std::string& Model::name() const {
  return definition_->name;
}

std::string Model::json() const {
  return model::write_definition(*definition_);
}

bool operator==(const Model& a, const Model& b) {
  return a.definition() == b.definition();
}

}  // namespace orisco
