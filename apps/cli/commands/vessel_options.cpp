#include "cli/commands/vessel_options.h"

#include "base/vessel_settings.h"
#include "base/words.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/settings.h"

namespace orisco::cli {
namespace {

Options place_options() {
  return {
      mask_option(),
      {"seed",
       Option::Type::point,
       "X Y Z",
       "A point in a vessel, in LPS. Give one in a thin and one in a wide vessel, and they set the "
       "radii and whether vessels are dark.",
       {"Points in vessels"}},
      {"region",
       Option::Type::region,
       "X Y Z RX RY RZ",
       "Compute only a box, given by its centre and half its size in LPS, for a quick look. The "
       "rest becomes 0.",
       {"Region to preview"}}};
}

std::optional<double> radius_of(const Arguments& arguments, const std::string& name,
                                const Grid& grid, LengthFormat format) {
  const auto given = length_of(arguments, name, grid);
  const Interval limits = vessel::radius_limits(grid);
  // The library's own refusal knows no units.
  require(format.unit == 1 || !given || vessel::holds_radius(grid, *given), "--", name, ' ',
          format(given.value_or(0)), " does not fit this grid, which holds radii from ",
          format(printable(limits.low)), " to ", format(printable(limits.high)),
          "; a length without a unit is in mm");
  return given;
}

void read(const Option& option, Setting::Member member, const Arguments& arguments,
          const Grid& grid, LengthFormat format) {
  const std::string& name = option.name;
  const std::string word = arguments.text(name).value();
  std::visit(
      Overloads{
          [&](bool* flag) { *flag = true; },
          [&](int* number) { *number = *arguments.integer(name); },
          [&](Setting::Number* number) { *number = arguments.number(name); },
          [&](Setting::Length radius) { *radius.value = radius_of(arguments, name, grid, format); },
          [&](Setting::NumberOrNone number) {
            *number.value = word == "none" ? NAN : arguments.number(name);
          },
          [&](Setting::Switch state) {
            const std::vector<std::string> words = option.words();
            *state.value = word == words[0] ? std::nullopt : std::optional(word == words[2]);
          },
          [&](std::vector<double>* list) { *list = arguments.numbers(name); },
          [&](std::optional<Interval>* range) {
            const std::vector<double> ends = arguments.numbers(name, 2);
            *range = {ends[0], ends[1]};
          },
          [&](std::optional<Model>* model) {
            *model = word == "auto" ? std::nullopt : std::optional(Model::named(word));
          }},
      member);
}

using Spelling = std::optional<std::string>;

/// Nothing where leaving the option out says the same, and an empty word for a flag.
Spelling spelled(const Setting& setting, VesselnessSettings settings, LengthFormat format) {
  VesselnessSettings defaults;
  const auto unless = [](bool is_unset, const auto& spell) {
    return is_unset ? Spelling() : Spelling(spell());
  };
  return std::visit(
      Overloads{[&](const bool* flag) { return unless(!*flag, [] { return ""; }); },
                [&](const int* number) {
                  return unless(*number == *std::get<int*>(setting.member(defaults)),
                                [&] { return text(*number); });
                },
                [&](const Setting::Number* number) {
                  return unless(!*number, [&] { return text(**number); });
                },
                [&](Setting::Length length) {
                  return unless(!*length.value, [&] { return format(**length.value); });
                },
                [&](Setting::NumberOrNone number) {
                  return unless(std::isnan(number.value->value_or(NAN)),
                                [&] { return exact_text(**number.value); });
                },
                [&](Setting::Switch state) {
                  return unless(!*state.value,
                                [&] { return setting.option.words()[**state.value ? 2 : 1]; });
                },
                [&](const std::vector<double>* list) {
                  std::vector<std::string> words(list->size());
                  std::ranges::transform(*list, words.begin(), exact_text<double>);
                  return unless(list->empty(), [&] { return joined(words, ","); });
                },
                [&](const std::optional<Interval>* range) {
                  return unless(!*range, [&] {
                    return exact_text((*range)->low) + " " + exact_text((*range)->high);
                  });
                },
                [&](const std::optional<Model>* model) {
                  return unless(!*model, [&] { return (*model)->name(); });
                }},
      setting.member(settings));
}

}  // namespace

Options vessel_options() {
  Options usual;
  Options rare;
  for (const Setting& setting : vessel_settings()) {
    const Option& option = setting.option;
    // Only a map has a contrast.
    if (option.name != "contrast") {
      (option.slicer.advanced || option.slicer.label.empty() ? rare : usual).push_back(option);
    }
  }
  return usual + place_options() + rare;
}

VesselnessSettings given_settings(const Arguments& arguments, const Grid& grid,
                                  LengthFormat format) {
  VesselnessSettings settings;
  for (const Setting& setting : vessel_settings()) {
    if (arguments.has(setting.option.name)) {
      read(setting.option, setting.member(settings), arguments, grid, format);
    }
  }
  const bool names_a_model = settings.model.has_value();
  settings = vessel::explicit_settings(settings);
  require(!(names_a_model && vessel::is_weighted(settings)), "--model has no meaning with ",
          vessel::weighted_causes);
  return settings;
}

NamedValues chosen_options(const VesselnessSettings& settings, LengthFormat format) {
  NamedValues options;
  for (const Setting& setting : vessel_settings()) {
    const Spelling value = spelled(setting, settings, format);
    if (value && setting.method.value_or(settings.method) == settings.method) {
      options.emplace_back(setting.option.name, *value);
    }
  }
  return options;
}

Box region_of(const Arguments& arguments, const Grid& grid) {
  const auto words = arguments.words("region");
  // For a box that is turned, Slicer adds a matrix by rows, whose columns are the box's axes.
  const bool is_turned = words.size() == 15;
  const std::vector<double> numbers = lengths(arguments, "region", is_turned ? 15 : 6, &grid);
  if (numbers.empty()) {
    return grid.box();
  }
  require(std::none_of(words.begin(), words.begin() + 3,
                       [](const std::string& word) {
                         return word.find_first_of("vV") != std::string::npos;
                       }),
          "the centre of --region is a position in LPS, which cannot be in voxels");
  Grid frame;
  for (int axis = 0; is_turned && axis < 3; ++axis) {
    frame.axes[axis] = {numbers[6 + axis], numbers[9 + axis], numbers[12 + axis]};
  }
  Grid seen_from_box = grid;
  seen_from_box.origin = frame.from_physical(grid.origin);
  for (Vector3& axis : seen_from_box.axes) {
    axis = frame.from_physical(axis);
  }
  return box_around(seen_from_box, frame.from_physical({numbers[0], numbers[1], numbers[2]}),
                    {numbers[3], numbers[4], numbers[5]});
}

}  // namespace orisco::cli
