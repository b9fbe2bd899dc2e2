#include <pugixml.hpp>

#include "base/words.h"
#include "io/tiff/dialects.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

/// In any namespace.
std::vector<pugi::xml_node> children(const pugi::xml_node& parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node& child : parent.children()) {
    const std::string_view full_name = child.name();
    if (full_name.substr(full_name.find(':') + 1) == name) {
      found.push_back(child);
    }
  }
  return found;
}

double attribute(const pugi::xml_node& node, const std::string& name, double otherwise) {
  const pugi::xml_attribute found = node.attribute(name.c_str());
  return found.empty() ? otherwise : number(found.value(), name);
}

int size_along(char axis, const pugi::xml_node& pixels) {
  return to_count(attribute(pixels, text("Size", axis), 1), text("Size", axis));
}

pugi::xml_node chosen_pixels(const std::vector<pugi::xml_node>& images,
                             const std::optional<std::string>& choice) {
  require(!images.empty(), "describes no OME image; export it again");
  std::vector<std::string> list;
  for (const pugi::xml_node& image : images) {
    const auto pixels = children(image, "Pixels");
    require(pixels.size() == 1, "has a damaged OME description; export it again");
    if (images.size() == 1 || choice == text(list.size())) {
      return pixels[0];
    }
    list.push_back(text(list.size(), " (", one_line(image.attribute("Name").as_string("image"), 40),
                        ", ", size_along('X', pixels[0]), " x ", size_along('Y', pixels[0]), " x ",
                        size_along('Z', pixels[0]), ')'));
  }
  throw std::invalid_argument(text("describes ", images.size(),
                                   " OME images; choose one with --series: ", joined(list, ", ")));
}

/// The file that a TiffData names; empty for the one that holds the description.
std::string file_of(const pugi::xml_node& data, const pugi::xml_node& root) {
  const auto names = children(data, "UUID");
  if (names.empty() || (!root.attribute("UUID").empty() &&
                        trimmed(names[0].child_value()) == root.attribute("UUID").value())) {
    return "";
  }
  const std::string_view path = names[0].attribute("FileName").value();
  return std::string(path.substr(path.find_last_of("/\\") + 1));
}

void locate_planes(const pugi::xml_node& root, const pugi::xml_node& pixels,
                   const std::map<char, int>& strides, TiffDescription& stack) {
  constexpr int most_planes = 1 << 20;
  const auto all_data = children(pixels, "TiffData");
  if (all_data.empty()) {
    return;
  }
  require(stack.pages <= most_planes, "describes ", stack.pages, " planes, more than the limit of ",
          most_planes);
  std::vector<TiffDescription::Plane> planes(stack.pages, {"", -1});
  for (const pugi::xml_node& data : all_data) {
    double first = 0;
    for (const auto& [axis, stride] : strides) {
      first += stride * attribute(data, text("First", axis), 0);
    }
    const double page = attribute(data, "IFD", 0);
    const bool is_one = !data.attribute("IFD").empty() || all_data.size() > 1;
    const double count = attribute(data, "PlaneCount",
                                   attribute(data, "NumPlanes", is_one ? 1 : stack.pages - first));
    require(first >= 0 && count >= 0 && first + count <= stack.pages && page >= 0 && page < 1e9,
            "describes OME planes beyond its size; export it again");
    const std::string file = file_of(data, root);
    for (int i = 0; i + 1 <= count; ++i) {
      TiffDescription::Plane& plane = planes[static_cast<int>(first) + i];
      require(plane.page < 0, "describes an OME plane twice; export it again");
      plane = {file, static_cast<int>(page) + i};
    }
  }
  // A set of one file may have been renamed.
  if (root.attribute("UUID").empty() &&
      std::ranges::count(planes, planes[0].file, &TiffDescription::Plane::file) == stack.pages) {
    std::ranges::for_each(planes, [](TiffDescription::Plane& plane) { plane.file.clear(); });
  }
  if (std::ranges::all_of(planes, [](const auto& plane) { return plane.page >= 0; })) {
    stack.planes = std::move(planes);
    return;
  }
  // Some writers name only a few planes of a file that is in order.
  for (int i = 0; i < stack.pages; ++i) {
    require(planes[i].file.empty() && (planes[i].page < 0 || planes[i].page == i),
            "lacks some of its ", stack.pages,
            " OME planes, so it may be truncated; export it again");
  }
}

}  // namespace

std::optional<TiffDescription> from_ome(const TiffFacts& facts) {
  const std::string_view xml =
      trimmed(std::string_view(facts.description).substr(mark_length(facts.description)));
  if (!xml.starts_with('<') ||
      (xml.find("<OME") == std::string_view::npos && xml.find(":OME") == std::string_view::npos)) {
    return std::nullopt;
  }
  pugi::xml_document document;
  const auto parsed =
      document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
  require(parsed.status == pugi::status_ok, "has a damaged OME description (", parsed.description(),
          "); export it again");
  const pugi::xml_node root = document.document_element();
  TiffDescription stack{.format = "OME-TIFF"};
  if (const auto elsewhere = children(root, "BinaryOnly"); !elsewhere.empty()) {
    stack.metadata_file = elsewhere[0].attribute("MetadataFile").value();
    return stack;
  }
  const pugi::xml_node pixels = chosen_pixels(children(root, "Image"), facts.series);
  for (int axis = 0; axis < 3; ++axis) {
    const std::string key = text("PhysicalSize", "XYZ"[axis]);
    if (const double size = attribute(pixels, key, -1); size >= 0) {
      stack.units[axis] =
          unit_named(pixels.attribute((key + "Unit").c_str()).as_string("um"), stack.notices);
      stack.spacing[axis] = size * *stack.units[axis];
    }
  }
  const std::string_view order = pixels.attribute("DimensionOrder").as_string("XYZCT");
  require(order.starts_with("XY") && std::ranges::is_permutation(order, std::string_view("XYZCT")),
          "has the DimensionOrder '", one_line(order, 20), "'; export it again");
  const int channels = std::max(1, size_along('C', pixels) / facts.page.samples);
  std::map<char, int> strides;
  for (const char axis : order.substr(2)) {
    strides[axis] = stack.pages;
    stack.pages = to_count(1.0 * stack.pages * (axis == 'C' ? channels : size_along(axis, pixels)),
                           "number of planes");
  }
  stack.slices = size_along('Z', pixels);
  stack.stride = strides['Z'];
  locate_planes(root, pixels, strides, stack);
  take_for_slices(channels, size_along('T', pixels), stack);
  return stack;
}

}  // namespace orisco::io
