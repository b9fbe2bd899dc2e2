#include "orisco/vessel/settings.h"

#include "base/vessel_settings.h"
#include "base/words.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/advice.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

std::vector<double> numbers_of(py::handle value) {
  const py::object array = py::module_::import("numpy").attr("asarray")(value, "float64");
  return array.attr("ravel")().attr("tolist")().cast<std::vector<double>>();
}

void assign(const Setting& setting, Setting::Member member, py::handle value) {
  std::visit(
      Overloads{
          [&](bool* flag) { *flag = value.cast<bool>(); },
          [&](int* number) { *number = value.cast<int>(); },
          [&](Setting::Number* number) { *number = value.cast<double>(); },
          [&](Setting::Length length) { *length.value = value.cast<double>(); },
          [&](Setting::NumberOrNone number) { *number.value = value.cast<double>(); },
          [&](Setting::Switch state) {
            const std::vector<std::string> words = setting.option.words();
            const auto word = std::ranges::find(words, py::str(value).cast<std::string>());
            require(word != words.end(), setting.keyword(), " takes one of ", joined(words, ", "),
                    ", not ", py::repr(value).cast<std::string>());
            *state.value = word == words.begin() ? std::nullopt : std::optional(*word == words[2]);
          },
          [&](std::vector<double>* list) { *list = numbers_of(value); },
          [&](std::optional<Interval>* range) {
            const std::vector<double> ends = numbers_of(value);
            require(ends.size() == 2, setting.keyword(), " takes 2 numbers, not ", ends.size());
            *range = {ends[0], ends[1]};
          },
          [&](std::optional<Model>* model) {
            if (py::isinstance<Model>(value)) {
              *model = value.cast<Model>();
            } else if (const std::string name = py::str(value); name != "auto") {
              *model = Model::named(name);
            }
          }},
      member);
}

py::object value_of(const Setting& setting, Setting::Member member) {
  return std::visit(
      Overloads{
          [](auto* value) { return py::cast(*value); },
          [](Setting::Length length) { return py::cast(*length.value); },
          [](Setting::NumberOrNone number) { return py::cast(*number.value); },
          [&](Setting::Switch state) {
            const std::optional<bool> is_on = *state.value;
            return py::cast(setting.option.words()[is_on ? 1 + int{*is_on} : 0]);
          },
          [](std::vector<double>* list) { return list->empty() ? py::none() : py::cast(*list); },
          [](std::optional<Interval>* range) -> py::object {
            if (!*range) {
              return py::none();
            }
            return py::make_tuple((*range)->low, (*range)->high);
          },
          [](std::optional<Model>* model) {
            return *model && (*model)->is_built_in() ? py::cast((*model)->name())
                                                     : py::cast(*model);
          }},
      member);
}

VesselnessSettings from_keywords(const py::dict& keywords) {
  VesselnessSettings settings;
  for (const auto& [key, value] : keywords) {
    const auto name = key.cast<std::string>();
    const auto setting = std::ranges::find(vessel_settings(), name, &Setting::keyword);
    if (setting == vessel_settings().end()) {
      throw py::type_error(text("unexpected keyword argument '", name, "'"));
    }
    try {
      if (!value.is_none()) {
        assign(*setting, setting->member(settings), value);
      }
    } catch (const py::cast_error&) {
      throw py::type_error(text(name, " cannot be ", py::repr(value).cast<std::string>()));
    }
  }
  return vessel::explicit_settings(settings);
}

py::dict to_keywords(VesselnessSettings settings) {
  py::dict keywords;
  for (const Setting& setting : vessel_settings()) {
    keywords[setting.keyword().c_str()] = value_of(setting, setting.member(settings));
  }
  return keywords;
}

}  // namespace

void bind_settings(py::module_& module) {
  py::class_<Model>(module, "Model")
      .def(py::init(&Model::from_json))
      .def(py::init<const Model&>())
      .def_static("named", &Model::named)
      .def(py::pickle([](const Model& model) { return model.json(); },
                      [](const std::string& json) { return Model::from_json(json); }))
      .def_property_readonly("name", &Model::name)
      .def("json", &Model::json);
  module.attr("model_names") = Model::built_in_names();
  py::class_<VesselnessSettings>(module, "VesselnessSettings")
      .def(py::init(&from_keywords))
      .def("keywords", to_keywords);
  module.def("check", py::overload_cast<const VesselnessSettings&, const Grid&>(check));
  module.attr("retrained_notice") = vessel::retrained_notice;
  module.def(
      "looks_like_vessels",
      [](const Scan& mask) { return vessel::shape_of_mask(mask) == vessel::MaskShape::tubes; },
      WithoutGil());
  module.def("model_warning", model_warning);
  module.def("looks_inverted", looks_inverted);
  module.def("is_weighted", vessel::is_weighted);
}

}  // namespace orisco::python
