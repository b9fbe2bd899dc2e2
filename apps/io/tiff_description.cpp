#include "io/tiff_description.h"

#include <algorithm>
#include <map>

#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

constexpr auto npos = std::string_view::npos;

struct Values : std::map<std::string_view, std::string_view> {
  std::string_view word(std::string_view key, std::string_view otherwise) const {
    return contains(key) ? at(key) : otherwise;
  }
  double real(std::string_view key, std::string_view otherwise) const {
    return number(word(key, otherwise), key);
  }
  int extent(std::string_view key) const { return to_count(real(key, "1"), key); }
};

/// An unknown unit is taken for the millimetre, with a notice.
double unit_length(std::string_view unit, TiffDescription& result) {
  const auto known = millimetres(unit);
  if (!known) {
    result.notice = text("gives its spacing in '", one_line(unit, 20), "', which is taken for mm");
  }
  return known.value_or(1);
}

TiffDescription from_imagej(std::string_view description) {
  Values values;
  for (const auto line : split(description, "\r\n")) {
    if (const std::size_t sign = line.find('='); sign != npos) {
      values[trimmed(line.substr(0, sign))] = trimmed(line.substr(sign + 1));
    }
  }
  TiffDescription result{TiffDescription::Writer::imagej};
  if (values.contains("unit")) {
    result.unit = unit_length(values["unit"], result);
  }
  // ImageJ leaves out a spacing of one unit.
  if (values.contains("spacing") || millimetres(values.word("unit", ""))) {
    const double unit =
        values.contains("zunit") ? unit_length(values["zunit"], result) : result.unit.value_or(1);
    result.spacing[2] = std::abs(values.real("spacing", "1")) * unit;
  }
  const int channels = values.extent("channels");
  const int frames = values.extent("frames");
  result.slices = values.extent("slices");
  result.stride = channels;
  result.pages = to_count(1.0 * channels * result.slices * frames, "number of images");
  const int images = values.contains("images") ? values.extent("images") : result.pages;
  require(result.pages == 1 || result.pages == images, "has ", images,
          " images, but channels, slices and frames for ", result.pages,
          "; save it again in ImageJ");
  if (result.slices == 1 && (channels == 1 || (frames == 1 && channels > 4))) {
    if (result.pages > 1) {
      result.notice = text("calls its pages ", frames > 1 ? "frames" : "channels",
                           "; they are taken for slices");
    }
    result.pages = result.slices = images;
    result.stride = 1;
  }
  return result;
}

/// The attributes of each XML element of that name, in any namespace.
std::vector<Values> elements(std::string_view xml, std::string_view name) {
  std::vector<Values> found;
  for (std::string_view tag : split(xml, "<")) {
    const std::string_view full_name = tag.substr(0, tag.find_first_of(" \t\r\n/>"));
    if (full_name.substr(full_name.find(':') + 1) != name) {
      continue;
    }
    Values& values = found.emplace_back();
    tag.remove_prefix(full_name.size());
    for (std::size_t sign = tag.find('='); sign < tag.find('>'); sign = tag.find('=')) {
      const std::size_t open = tag.find_first_of("\"'", sign);
      const std::size_t close = open == npos ? npos : tag.find(tag[open], open + 1);
      require(close != npos, "has a damaged OME description; export it again");
      values[trimmed(tag.substr(0, sign))] = tag.substr(open + 1, close - open - 1);
      tag.remove_prefix(close + 1);
    }
  }
  return found;
}

TiffDescription from_ome(std::string_view xml, int samples) {
  TiffDescription result{TiffDescription::Writer::ome};
  const auto images = elements(xml, "Pixels");
  require(images.size() == 1, "describes ", images.size(), " OME images; export one on its own");
  const Values& pixels = images[0];
  for (int axis = 0; axis < 3; ++axis) {
    if (const std::string key = text("PhysicalSize", "XYZ"[axis]); pixels.contains(key)) {
      result.spacing[axis] =
          pixels.real(key, "") * unit_length(pixels.word(key + "Unit", "um"), result);
    }
  }
  const std::string_view order = pixels.word("DimensionOrder", "XYZCT");
  require(order.starts_with("XY") && std::ranges::is_permutation(order, std::string_view("XYZCT")),
          "has the DimensionOrder '", one_line(order, 20), "'; export it again");
  std::map<char, int> strides;
  result.pages = 1;
  for (const char axis : order.substr(2)) {
    strides[axis] = result.pages;
    const int extent = std::max(1, pixels.extent(text("Size", axis)) / (axis == 'C' ? samples : 1));
    result.pages = to_count(1.0 * result.pages * extent, "number of planes");
  }
  result.slices = pixels.extent("SizeZ");
  result.stride = strides['Z'];
  for (const Values& plane : elements(xml, "TiffData")) {
    double page = 0;
    for (const auto& [axis, stride] : strides) {
      page += stride * plane.real(text("First", axis), "0");
    }
    require(page == plane.real("IFD", "0"),
            "has its OME planes in several files or out of order; export it as one stack");
  }
  return result;
}

/// As in {"shape": [2, 30, 64, 64]}. The planes run along the last axis before y and x.
TiffDescription from_shape(std::string_view json, int samples) {
  TiffDescription result{TiffDescription::Writer::tifffile};
  json.remove_prefix(json.find('['));
  std::vector<int> shape;
  for (const auto word : split(json.substr(0, json.find(']')), "[,")) {
    shape.push_back(to_count(number(word, "shape"), "shape"));
  }
  if (shape.size() > 3 && shape.back() == 1) {
    shape.pop_back();
  }
  const std::size_t in_page = samples > 1 ? 3 : 2;
  if (shape.size() <= in_page) {
    // Pages that were appended one by one each give their own shape.
    return result;
  }
  shape.resize(shape.size() - in_page);
  result.pages = result.slices = 1;
  for (const int extent : shape) {
    result.pages = to_count(1.0 * result.pages * extent, "number of planes");
    result.slices = extent > 1 ? extent : result.slices;
  }
  if (json.find("ZC") != npos && shape.size() > 1) {
    result.slices = shape[shape.size() - 2];
    result.stride = shape.back();
  }
  return result;
}

}  // namespace

TiffDescription parse_tiff_description(std::string_view description, int samples) {
  description = trimmed(description.substr(mark_length(description)));
  if (description.starts_with("ImageJ=") || description.starts_with("SCIFIO=")) {
    return from_imagej(description);
  }
  if (description.starts_with('<') && description.find("OME") != npos &&
      description.find("Pixels") != npos) {
    return from_ome(description, samples);
  }
  return description.starts_with("{\"shape\": [") ? from_shape(description, samples)
                                                  : TiffDescription{};
}

}  // namespace orisco::io
