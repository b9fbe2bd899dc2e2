#include "orisco/model/format.h"

#include <utility>

#include <nlohmann/json.hpp>

#include "orisco/numeric/require.h"

namespace orisco::model {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* format_name = "orisco-model";
constexpr std::array intensity_names{"relative", "hounsfield"};
/// Trained weights are of order 1. Far larger ones would overflow in the layers that follow.
constexpr double largest_weight = 1e4;

/// Nesting is bounded, since copying or printing a deep value would exhaust the stack.
Json parsed(std::string_view json) {
  constexpr int deepest = 8;
  const auto within_depth = [](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
    require(depth <= deepest, "it is no Orisco model");
    return true;
  };
  Json root = Json::parse(json, within_depth, false);
  const bool begins_as_one = json.substr(0, 100).find(format_name) != std::string_view::npos;
  require(!(root.is_discarded() && begins_as_one), "the model is damaged or cut short");
  require(root.is_object() && root.contains("format") && root["format"] == format_name,
          "it is no Orisco model");
  return root;
}

const Json& member(const Json& object, const char* key) {
  require(object.is_object() && object.contains(key), "the model is damaged: it lacks '", key, "'");
  return object[key];
}

void require_sound(bool is_sound, const char* key) {
  require(is_sound, "the model is damaged: its '", key, "' is not valid");
}

std::string word_at(const Json& object, const char* key) {
  const Json& value = member(object, key);
  require_sound(value.is_string(), key);
  return value.get<std::string>();
}

std::vector<double> numbers_in(const Json& list, std::size_t count, const char* key) {
  require_sound(list.is_array() && list.size() == count &&
                    std::all_of(list.begin(), list.end(), std::mem_fn(&Json::is_number)),
                key);
  return list.get<std::vector<double>>();
}

Matrix matrix_at(const Json& object, const char* key, int inputs, int outputs) {
  const Json& rows = member(object, key);
  require_sound(rows.is_array() && std::ssize(rows) == inputs + 1, key);
  Matrix matrix{outputs};
  for (const Json& row : rows) {
    for (const double weight : numbers_in(row, outputs, key)) {
      require_sound(std::abs(weight) <= largest_weight, key);
      matrix.values.push_back(static_cast<float>(weight));
    }
  }
  return matrix;
}

double number_at(const Json& object, const char* key) {
  const Json& value = member(object, key);
  require_sound(value.is_number() && value >= 0, key);
  return value.get<double>();
}

bool flag_at(const Json& object, const char* key) {
  const Json& value = member(object, key);
  require_sound(value.is_boolean(), key);
  return value.get<bool>();
}

Interval levels_at(const Json& object, const char* key) {
  const std::vector<double> levels = numbers_in(member(object, key), 2, key);
  require_sound(0 < levels[0] && levels[0] <= levels[1] && levels[1] < 1, key);
  return {levels[0], levels[1]};
}

Lesson lesson_in(const Json& root) {
  const Json& learned = member(root, "learned");
  Lesson lesson{
      word_at(learned, "start"), flag_at(learned, "dark"), flag_at(learned, "hollow"), {}, {}};
  const Json& scans = member(learned, "scans");
  require_sound(scans.is_array(), "scans");
  for (const Json& scan : scans) {
    lesson.sources.push_back({word_at(scan, "name"), number_at(scan, "voxel_mm"),
                              number_at(scan, "vessel_labels"),
                              number_at(scan, "background_labels")});
    require_sound(lesson.sources.back().voxel > 0, "voxel_mm");
    if (scan.contains("context")) {
      lesson.sources.back().context = numbers_in(scan["context"], context_count, "context");
    }
  }
  if (learned.contains("start_levels")) {
    const Json& layers = member(root, "layers");
    lesson.replaced = {levels_at(learned, "start_levels"),
                       matrix_at(layers, "start_gate_in", gate_inputs + context_count, gate_hidden),
                       matrix_at(layers, "start_gate_out", gate_hidden, 1)};
  }
  if (flag_at(learned, "corrected")) {
    const Json& layers = member(root, "layers");
    lesson.correction = {matrix_at(layers, "correction_in", correction_inputs, correction_hidden),
                         matrix_at(layers, "correction_out", correction_hidden, 1)};
  }
  return lesson;
}

Json describe(const Lesson& lesson) {
  Json scans = Json::array();
  for (const Source& source : lesson.sources) {
    scans.push_back({{"name", source.name},
                     {"voxel_mm", source.voxel},
                     {"vessel_labels", std::llround(source.vessel_labels)},
                     {"background_labels", std::llround(source.background_labels)}});
    if (!source.context.empty()) {
      scans.back()["context"] = source.context;
    }
  }
  Json learned{{"start", lesson.start},
               {"dark", lesson.dark},
               {"hollow", lesson.hollow},
               {"scans", scans},
               {"corrected", lesson.correction.has_value()}};
  if (lesson.replaced) {
    learned["start_levels"] = {lesson.replaced->mask_levels.low, lesson.replaced->mask_levels.high};
  }
  return learned;
}

void check_version(const Json& root) {
  const Json& version = member(root, "version");
  require_sound(version.is_number_unsigned() && version != 0, "version");
  require(version <= Model::format_version, "the model has format version ", version.dump(),
          ", and this Orisco reads up to ", Model::format_version, "; use a later release");
}

/// A row to a line.
std::string matrix_text(const char* key, const Matrix& matrix) {
  std::string lines = text("    \"", key, "\": [");
  for (int row = 0; row < matrix.rows(); ++row) {
    const char* separator = row == 0 ? "\n      [" : "],\n      [";
    for (const float weight : matrix.row(row)) {
      lines += std::exchange(separator, ",") + exact_text(shortest(weight));
    }
  }
  return lines + "]\n    ]";
}

}  // namespace

Definition read_definition(std::string_view json) {
  const Json root = parsed(json);
  check_version(root);
  Definition definition;
  definition.name = word_at(root, "name");
  const auto* intensities = std::ranges::find(intensity_names, word_at(root, "intensities"));
  require_sound(intensities != intensity_names.end(), "intensities");
  definition.intensities = static_cast<Intensities>(intensities - intensity_names.begin());
  definition.mask_levels = levels_at(root, "mask_levels");
  for (const LayerShape& shape : layer_shapes) {
    definition.layers.*shape.member =
        matrix_at(member(root, "layers"), shape.name, shape.inputs, shape.outputs);
  }
  if (root.contains("learned") || root["layers"].contains("correction_in")) {
    definition.lesson = lesson_in(root);
  }
  return definition;
}

std::string write_definition(const Definition& definition) {
  Json head{{"format", format_name},
            {"version", Model::format_version},
            {"name", definition.name},
            {"intensities", intensity_names.at(static_cast<int>(definition.intensities))},
            {"mask_levels", {definition.mask_levels.low, definition.mask_levels.high}}};
  const std::optional<Lesson>& lesson = definition.lesson;
  if (lesson) {
    head["learned"] = describe(*lesson);
  }
  std::string json = "{\n";
  for (const auto& [key, value] : head.items()) {
    json += text("  \"", key, "\": ", value.dump(-1, ' ', false, Json::error_handler_t::replace),
                 ",\n");
  }
  const char* separator = "  \"layers\": {\n";
  for (const LayerShape& shape : layer_shapes) {
    json += std::exchange(separator, ",\n");
    json += matrix_text(shape.name, definition.layers.*shape.member);
  }
  if (lesson && lesson->correction) {
    json += ",\n" + matrix_text("correction_in", lesson->correction->in) + ",\n" +
            matrix_text("correction_out", lesson->correction->out);
  }
  if (lesson && lesson->replaced) {
    json += ",\n" + matrix_text("start_gate_in", lesson->replaced->gate_in) + ",\n" +
            matrix_text("start_gate_out", lesson->replaced->gate_out);
  }
  return json + "\n  }\n}\n";
}

}  // namespace orisco::model
