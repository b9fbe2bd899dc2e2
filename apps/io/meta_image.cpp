#include "io/meta_image.h"

#include "io/raw.h"
#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// The lines "Key = value", up to ElementDataFile. MetaIO is not used, as it takes a number that it
/// cannot read for a default.
class Header {
 public:
  explicit Header(std::string_view bytes) : end_(mark_length(bytes)) {
    while (!values_.contains("elementdatafile")) {
      require(end_ < bytes.size(),
              "names no ElementDataFile, so it is truncated or no MetaImage; export it again");
      const std::string_view line = bytes.substr(end_, bytes.find('\n', end_) - end_);
      end_ += line.size() + 1;
      if (const std::size_t sign = line.find_first_of("=:"); sign != std::string_view::npos) {
        values_[lower_case(trimmed(line.substr(0, sign)))] = trimmed(line.substr(sign + 1));
      }
    }
  }

  /// The offset of what follows it.
  std::size_t end() const { return end_; }

  /// Empty if the key is absent.
  std::string value(std::string_view key) const {
    const auto found = values_.find(lower_case(key));
    return found == values_.end() ? "" : found->second;
  }

  bool flag(std::string_view key) const { return lower_case(value(key)).find_first_of("t1") == 0; }

  /// The numbers of the first of these synonyms that is present, or none.
  std::vector<double> numbers(std::initializer_list<const char*> keys, std::size_t count) const {
    std::vector<double> result;
    for (const char* key : keys) {
      if (values_.contains(lower_case(key))) {
        const std::string words = value(key);
        for (const auto word : split(words, " \t")) {
          result.push_back(number(word, key));
        }
        require(result.size() == count, "has ", result.size(), " numbers as its ", key, "; give ",
                count);
        break;
      }
    }
    return result;
  }

  double scalar(const char* key, double otherwise) const {
    const auto found = numbers({key}, 1);
    return found.empty() ? otherwise : found[0];
  }

 private:
  std::map<std::string, std::string> values_;
  std::size_t end_;
};

SampleType type_of(const Header& header) {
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
  const std::string name = lower_case(header.value("ElementType"));
  const auto found = types.find(name.substr(0, name.find("_array")));
  require(found != types.end(), "has the ElementType '", one_line(header.value("ElementType"), 40),
          "', which is not supported; give one such as MET_SHORT");
  SampleType type = found->second;
  type.big_endian = header.flag("BinaryDataByteOrderMSB") || header.flag("ElementByteOrderMSB");
  return type;
}

void read_axes(const Header& header, Source& source) {
  const std::size_t rank = to_count(header.scalar("NDims", 0), "NDims");
  const auto size = header.numbers({"DimSize"}, rank);
  require(!size.empty(), "has no DimSize; add it");
  const auto spacing = header.numbers({"ElementSpacing", "ElementSize"}, rank);
  const auto origin = header.numbers({"Offset", "Position", "Origin"}, rank);
  const auto axes = header.numbers({"TransformMatrix", "Rotation", "Orientation"}, rank * rank);
  const auto vector_at = [rank](const double* v) {
    return Vector3{v[0], rank > 1 ? v[1] : 0, rank > 2 ? v[2] : 0};
  };
  const double unit = millimetres(header.value("DistanceUnits")).value_or(1);
  Placement& placement = source.placement;
  placement.origin = origin.empty() ? Vector3{} : unit * vector_at(origin.data());
  for (std::size_t axis = 0; axis < rank; ++axis) {
    if (axis >= 3) {
      source.volumes = to_count(source.volumes * size[axis], "number of volumes");
      continue;
    }
    placement.size[axis] = to_count(size[axis], "DimSize");
    const Vector3 direction = axes.empty() ? placement.steps[axis] : vector_at(&axes[axis * rank]);
    placement.steps[axis] = (spacing.empty() ? 1 : unit * spacing[axis]) * direction;
  }
  if (spacing.empty()) {
    source.spacing_notice = no_spacing;
  }
}

std::vector<fs::path> data_files(const std::string& name, std::string_view rest,
                                 const fs::path& folder) {
  const auto words = split(name, " \t");
  require(!words.empty(), "has an empty ElementDataFile; name the file of its voxels there");
  if (words[0] == "LIST") {
    std::vector<fs::path> files;
    for (const auto line : split(rest, "\n")) {
      files.push_back(folder / line);
    }
    return files;
  }
  if (words.size() >= 3 && words[0].find('%') != std::string::npos && to_number(words[1])) {
    return numbered_files(folder, words[0], number(words[1], "first file"),
                          number(words[2], "last file"),
                          words.size() > 3 ? number(words[3], "step between files") : 1);
  }
  return {folder / name};
}

std::string spelled(const Vector3& v) {
  return text(' ', exact(v.x), ' ', exact(v.y), ' ', exact(v.z));
}

}  // namespace

Source read_meta_image(const fs::path& path) {
  const std::string bytes = File::open(path).peek(0, 1U << 20U);
  const Header header(bytes);
  require(header.value("BinaryData").empty() || header.flag("BinaryData"),
          "holds its voxels as text, which is not supported; save it as binary");
  RawData data;
  data.type = type_of(header);
  data.components = to_count(header.scalar("ElementNumberOfChannels", 1), "number of channels");
  data.compressed = header.flag("CompressedData");
  const std::string name = header.value("ElementDataFile");
  if (lower_case(name) == "local") {
    data.files = {path};
    data.offset = header.end();
  } else {
    data.files =
        data_files(name, std::string_view(bytes).substr(std::min(header.end(), bytes.size())),
                   path.parent_path());
  }
  const double header_size = header.scalar("HeaderSize", 0);
  data.at_end = header_size == -1 && !data.compressed;
  if (header_size > 0) {
    data.offset = to_count(header_size, "HeaderSize");
  }

  Source source;
  source.format = "MetaImage";
  source.files = {path};
  source.volumes = data.components;
  read_axes(header, source);
  attach(source, data);
  return source;
}

std::string meta_image_header(const OutputHeader& header, int components,
                              const std::string& data_file) {
  const Grid& grid = header.grid;
  // MetaIO has a buffer of 255 bytes for the comment.
  const std::string comment(trimmed(one_line(header.comment, 250)));
  return text(comment.empty() ? "" : "Comment = " + comment + "\n",
              "ObjectType = Image\nNDims = 3\nBinaryData = True\nBinaryDataByteOrderMSB = False\n",
              "CompressedData = False\nTransformMatrix =", spelled(grid.axes[0]),
              spelled(grid.axes[1]), spelled(grid.axes[2]), "\nOffset =", spelled(grid.origin),
              "\nElementSpacing =", spelled({grid.spacing[0], grid.spacing[1], grid.spacing[2]}),
              "\nDimSize = ", grid.size[0], ' ', grid.size[1], ' ', grid.size[2],
              "\nElementNumberOfChannels = ", components, "\nElementType = ",
              header.kind == OutputHeader::Kind::labels ? "MET_UCHAR" : "MET_FLOAT",
              "\nElementDataFile = ", data_file.empty() ? "LOCAL" : data_file, '\n');
}

}  // namespace orisco::io
