#include "orisco/model/model.h"

#include <map>
#include <mutex>

#include "orisco/model/built_in.h"
#include "orisco/model/format.h"
#include "orisco/numeric/require.h"

namespace orisco {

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
