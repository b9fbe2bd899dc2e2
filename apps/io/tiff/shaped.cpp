#include <nlohmann/json.hpp>

#include "base/words.h"
#include "io/tiff/dialects.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

struct Axis {
  int extent;
  /// Q if it has none.
  char letter;
};

/// Those longer than 1.
std::vector<Axis> axes_in(const nlohmann::json& shape, const std::string& letters) {
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    require(shape[i].is_number(), "has a damaged shape in its description; export it again");
    if (const int extent = to_count(shape[i].get<double>(), "shape"); extent > 1) {
      axes.push_back({extent, letters.size() == shape.size() ? letters[i] : 'Q'});
    }
  }
  return axes;
}

/// Takes away the last axes, which a page holds. They must be y and x, beside any of its samples.
/// Returns false if they do not fit it, as after a program cropped the file and kept its tags.
bool remove_page(std::vector<Axis>& axes, const Page& page, const std::string& letters) {
  std::string held;
  double count = 1;
  const double pixels = 1.0 * page.width * page.height;
  for (; !axes.empty() && count < pixels * page.samples; axes.pop_back()) {
    count *= axes.back().extent;
    held.insert(0, 1, axes.back().letter);
  }
  const bool is_picture = held.find("YX") != std::string::npos &&
                          held.size() == (page.samples > 1 ? 3 : 2) &&
                          held.find('Z') == std::string::npos;
  const bool is_unlabelled = held.find_first_not_of('Q') == std::string::npos;
  if (count != pixels * page.samples) {
    return false;
  }
  require(is_picture || is_unlabelled, "has the axes ", one_line(letters, 20),
          ", but its pages must be YX; transpose it to ZCYX, and save it with "
          "photometric='minisblack'");
  return true;
}

/// Z, or else the last one that is not for channels, or else the last one.
std::vector<Axis>::const_iterator slice_axis(const std::vector<Axis>& axes) {
  const auto rank = [](const Axis& axis) {
    return axis.letter == 'Z' ? 2 : static_cast<int>(axis.letter != 'C');
  };
  return std::ranges::max_element(axes.rbegin(), axes.rend(), {}, rank).base() - 1;
}

}  // namespace

std::optional<TiffDescription> from_shape(const TiffFacts& facts) {
  const auto json = nlohmann::json::parse(trimmed(facts.description), nullptr, false);
  if (!json.is_object() || !json.contains("shape") || !json["shape"].is_array()) {
    return std::nullopt;
  }
  std::string letters =
      json.contains("axes") && json["axes"].is_string() ? json["axes"].get<std::string>() : "";
  std::ranges::transform(letters, letters.begin(),
                         [](char letter) { return static_cast<char>(letter & ~0x20); });
  std::vector<Axis> axes = axes_in(json["shape"], letters);
  if (!remove_page(axes, facts.page, letters)) {
    return std::nullopt;
  }

  TiffDescription stack;
  for (const Axis& axis : axes) {
    stack.pages = to_count(1.0 * stack.pages * axis.extent, "number of planes");
  }
  if (axes.size() == 1 && axes[0].letter == 'C') {
    stack.stride = stack.pages;
  } else if (!axes.empty()) {
    const auto z = slice_axis(axes);
    stack.slices = z->extent;
    std::for_each(z + 1, axes.cend(), [&](const Axis& axis) { stack.stride *= axis.extent; });
  }
  if (facts.pages <= stack.pages) {
    take_for_slices(stack.stride, 1, stack);
    return stack;
  }
  // Each piece that was appended describes itself alone.
  require(stack.slices * stack.stride == stack.pages && facts.pages % stack.stride == 0, "holds ",
          facts.pages, " pages, in appended pieces of several volumes each; save it as one stack");
  if (stack.slices > 1) {
    stack.notices.emplace_back(
        "holds stacks that were appended to each other; they are taken for one");
  }
  stack.pages = facts.pages;
  stack.slices = stack.pages / stack.stride;
  return stack;
}

}  // namespace orisco::io
