#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace orisco {

namespace model {
struct Definition;
}

/// The trained weights that turn an orientation score into vessels, for one kind of scan.
/// It never changes, and is cheap to copy.
class Model {
 public:
  /// Of the text that json() writes. All earlier versions are read too.
  static constexpr int format_version = 1;

  static const std::vector<std::string>& built_in_names();
  /// Throws std::invalid_argument, with the list of names, if there is none of this name.
  static Model built_in(std::string_view name);
  /// From the text of a model file. Throws std::invalid_argument, naming the cause, if that is
  /// damaged or of a later version.
  static Model from_json(std::string_view json);
  /// The built-in one of this name, or else the one in the file of this path. Throws as those do.
  static Model named(const std::string& name_or_path);

  /// "learned", if it was learned from labels.
  const std::string& name() const;
  bool is_built_in() const;
  /// The text of its model file, which holds all that it needs.
  std::string json() const;

  /// These two are private to Orisco.
  explicit Model(model::Definition definition);
  const model::Definition& definition() const { return *definition_; }

 private:
  std::shared_ptr<const model::Definition> definition_;
};

bool operator==(const Model& a, const Model& b);
inline bool operator!=(const Model& a, const Model& b) {
  return !(a == b);
}

}  // namespace orisco
