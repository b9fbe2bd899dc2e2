#include "io/meta_image/meta_image.h"

#include <fstream>

#include <metaImage.h>

#include "base/units.h"
#include "base/words.h"
#include "io/image/raw.h"
#include "io/itk/itk.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// The lines "Key = value", up to ElementDataFile, by their keys in lower case.
class Fields {
 public:
  explicit Fields(HeaderLines& lines) {
    while (!values_.contains("elementdatafile")) {
      const auto line = lines.next();
      require(line.has_value(),
              "names no ElementDataFile, so it is truncated or no MetaImage; export it again");
      if (const std::size_t sign = line->find_first_of("=:"); sign != std::string::npos) {
        values_[lower_case(trimmed(line->substr(0, sign)))] = trimmed(line->substr(sign + 1));
      }
    }
  }

  bool has(std::string_view key) const { return values_.contains(lower_case(key)); }
  /// Empty if the key is absent.
  std::string value(std::string_view key) const {
    return has(key) ? values_.at(lower_case(key)) : "";
  }
  bool flag(std::string_view key) const { return lower_case(value(key)).find_first_of("t1") == 0; }

  std::vector<double> numbers(std::string_view key, std::size_t count) const {
    std::vector<double> result;
    const std::string words = value(key);
    for (const auto word : split(words, " \t")) {
      result.push_back(number(word, key));
    }
    require(result.size() == count, "has ", result.size(), " numbers as its ", key, "; give ",
            count);
    return result;
  }

  double scalar(std::string_view key, double otherwise) const {
    return has(key) ? numbers(key, 1)[0] : otherwise;
  }

 private:
  std::map<std::string, std::string> values_;
};

/// Lets MetaIO decide among the synonyms. It gets only lines that were checked, as it takes a
/// number that it cannot read for a default, and overruns its buffers with a long line.
void interpret(const Fields& fields, std::size_t rank, MetaImage& image) {
  std::string lines = text("ObjectType = Image\nNDims = ", rank, '\n');
  const auto add = [&](std::string_view keys, std::size_t count) {
    for (const std::string_view key : split(keys, " ")) {
      if (fields.has(key)) {
        lines += text(key, " =");
        for (const double value : fields.numbers(key, count)) {
          lines += ' ' + exact(value);
        }
        lines += '\n';
      }
    }
  };
  add("Position Offset Origin ElementSpacing ElementSize", rank);
  add("Orientation Rotation TransformMatrix", rank * rank);
  for (const char* key : {"ElementByteOrderMSB", "BinaryDataByteOrderMSB"}) {
    lines += fields.has(key) ? text(key, " = ", fields.flag(key) ? "True" : "False", '\n') : "";
  }
  lines += "DimSize = " + joined(std::vector<std::string>(rank, "1"), " ");
  std::stringbuf buffer(lines + "\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n");
  std::ifstream stream;
  stream.std::ios::rdbuf(&buffer);
  require(image.ReadStream(0, &stream, false), "has a damaged MetaImage header; export it again");
}

SampleType type_of(const Fields& fields) {
  using enum SampleType::Kind;
  static const std::map<std::string, SampleType> types{{"met_uchar", {unsigned_integer, 1}},
                                                       {"met_char", {signed_integer, 1}},
                                                       {"met_ushort", {unsigned_integer, 2}},
                                                       {"met_short", {signed_integer, 2}},
                                                       {"met_uint", {unsigned_integer, 4}},
                                                       {"met_int", {signed_integer, 4}},
                                                       {"met_ulong", {unsigned_integer, 4}},
                                                       {"met_long", {signed_integer, 4}},
                                                       {"met_ulong_long", {unsigned_integer, 8}},
                                                       {"met_long_long", {signed_integer, 8}},
                                                       {"met_float", {real, 4}},
                                                       {"met_double", {real, 8}}};
  const std::string name = lower_case(fields.value("ElementType"));
  const auto found = types.find(name.substr(0, name.find("_array")));
  require(found != types.end(), "has the ElementType '", one_line(fields.value("ElementType"), 40),
          "', which is not supported; give one such as MET_SHORT");
  return found->second;
}

void read_axes(const Fields& fields, const MetaImage& image, Source& source) {
  const int rank = image.NDims();
  require(fields.has("DimSize"), "has no DimSize; add it");
  const auto size = fields.numbers("DimSize", rank);
  const auto vector_at = [rank](const double* v) {
    return Vector3{v[0], rank > 1 ? v[1] : 0, rank > 2 ? v[2] : 0};
  };
  const auto has_any = [&](std::string_view keys) {
    return std::ranges::any_of(split(keys, " "), [&](auto key) { return fields.has(key); });
  };
  const std::string unit_word = fields.value("DistanceUnits");
  const double unit = unit_word == "?" ? 1 : unit_named(unit_word, source.notices);
  source.units = {{unit, unit, unit}, true};
  source.is_placed = has_any("Position Offset Origin Orientation Rotation TransformMatrix");
  Placement& placement = source.placement;
  placement.origin = unit * vector_at(image.Position());
  for (int axis = 0; axis < rank; ++axis) {
    if (axis >= 3) {
      source.volumes = to_count(source.volumes * size[axis], "number of volumes");
      continue;
    }
    placement.size[axis] = to_count(size[axis], "DimSize");
    placement.steps[axis] =
        unit * image.ElementSpacing(axis) * vector_at(image.TransformMatrix() + axis * rank);
  }
  if (!has_any("ElementSpacing ElementSize")) {
    source.spacing_notice = no_spacing;
  }
}

std::vector<fs::path> data_files(const std::string& name, HeaderLines& rest,
                                 const fs::path& folder) {
  const auto words = split(name, " \t");
  require(!words.empty(), "has an empty ElementDataFile; name the file of its voxels there");
  if (words[0] == "LIST") {
    return listed_files(folder, rest);
  }
  if (words.size() >= 3 && words[0].find('%') != std::string::npos && to_number(words[1])) {
    return numbered_files(folder, words[0], number(words[1], "first file"),
                          number(words[2], "last file"),
                          words.size() > 3 ? number(words[3], "step between files") : 1);
  }
  return {folder / name};
}

std::string spelled(const Vector3& v, double unit = 1) {
  const auto part = [&](double value) { return exact(decimal_product(value, 1 / unit)); };
  return text(' ', part(v.x), ' ', part(v.y), ' ', part(v.z));
}

}  // namespace

Source read_meta_image(const fs::path& path, const ReadOptions& /*options*/) {
  HeaderLines lines(path);
  const Fields fields(lines);
  const int rank = to_count(fields.scalar("NDims", 0), "NDims");
  require(rank <= 7, "claims ", rank, " dimensions; export it again");
  MetaImage image;
  interpret(fields, rank, image);

  RawData data;
  data.type = type_of(fields);
  data.type.big_endian = image.BinaryDataByteOrderMSB();
  data.components = to_count(fields.scalar("ElementNumberOfChannels", 1), "number of channels");
  data.compressed = fields.flag("CompressedData");
  if (const std::string name = fields.value("ElementDataFile"); lower_case(name) == "local") {
    data.files = {path};
    data.offset = lines.end();
  } else {
    data.files = data_files(name, lines, path.parent_path());
  }
  const double header_size = fields.scalar("HeaderSize", 0);
  data.at_end = header_size == -1 && !data.compressed;
  if (header_size > 0) {
    data.offset = to_count(header_size, "HeaderSize");
  }

  Source source;
  source.format = "MetaImage";
  source.files = {path};
  source.volumes = data.components;
  read_axes(fields, image, source);
  if (fields.value("BinaryData").empty() || fields.flag("BinaryData")) {
    attach(source, data);
  } else {
    decode_with_itk(source, data);
  }
  return source;
}

std::string meta_image_header(const OutputHeader& header, const std::string& data_file) {
  const Grid& grid = header.grid;
  const double unit = header.units.for_overlay().finest();
  // MetaIO has a buffer of 255 bytes for the comment.
  const std::string comment(trimmed(one_line(header.comment, 250)));
  return text(
      comment.empty() ? "" : "Comment = " + comment + "\n",
      "ObjectType = Image\nNDims = 3\nBinaryData = True\nBinaryDataByteOrderMSB = False\n",
      "CompressedData = False\nTransformMatrix =", spelled(grid.axes[0]), spelled(grid.axes[1]),
      spelled(grid.axes[2]), "\nOffset =", spelled(grid.origin, unit),
      unit == 1 ? "" : "\nDistanceUnits = " + unit_name(unit),
      "\nElementSpacing =", spelled({grid.spacing[0], grid.spacing[1], grid.spacing[2]}, unit),
      "\nDimSize = ", grid.size[0], ' ', grid.size[1], ' ', grid.size[2],
      "\nElementNumberOfChannels = ", header.volume_count(),
      "\nElementType = ", header.kind == OutputHeader::Kind::labels ? "MET_UCHAR" : "MET_FLOAT",
      "\nElementDataFile = ", data_file.empty() ? "LOCAL" : data_file, '\n');
}

}  // namespace orisco::io
