#include "io/nrrd.h"

#include <fstream>

#include <NrrdIO.h>

#include "io/raw.h"
#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// Takes over a string that NrrdIO allocated.
std::string taken(char* letters) {
  const std::unique_ptr<char, void (*)(void*)> owner(letters, std::free);
  return letters == nullptr ? "" : letters;
}

/// A header as NrrdIO can take it, whatever an editor did to it.
struct HeaderText {
  std::string lines;
  /// The lines from "data file" on are kept from NrrdIO, which would open the files.
  std::string data_file;
  std::vector<std::string> listed;
  /// The offset of attached data.
  std::size_t end = 0;
};

HeaderText header_text(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  HeaderText header;
  const bool detached = has_ending(path, ".nhdr");
  for (std::string line; std::getline(file, line);) {
    const std::size_t mark = header.end == 0 ? mark_length(line) : 0;
    header.end += line.size() + 1;
    line = line.substr(mark, line.size() - mark - (line.ends_with('\r') ? 1 : 0));
    const std::size_t colon = line.find(':');
    const std::string key = lower_case(trimmed(line.substr(0, colon)));
    const bool custom = colon != std::string::npos && line[colon + 1] == '=';
    if (trimmed(line).empty()) {
      if (!detached) {
        break;
      }
    } else if (header.data_file == "LIST" || header.data_file.starts_with("LIST ")) {
      header.listed.emplace_back(trimmed(line));
    } else if (!custom && (key == "data file" || key == "datafile")) {
      header.data_file = trimmed(line.substr(colon + 1));
    } else {
      // NrrdIO would read 1,5 as 1.
      require(custom || key != "spacings" || line.find(',') == std::string::npos,
              "has a comma in its spacings; write numbers such as 1.5");
      header.lines += text(custom ? line : trimmed(line), '\n');
    }
  }
  require(!detached || !header.data_file.empty(),
          "names no data file, so it may be truncated; export it again");
  return header;
}

std::vector<fs::path> data_files(const HeaderText& header, const fs::path& path) {
  const fs::path folder = path.parent_path();
  std::vector<fs::path> files;
  for (const std::string& name : header.listed) {
    files.push_back(folder / name);
  }
  if (!files.empty()) {
    return files;
  }
  const auto words = split(header.data_file, " \t");
  if (words.size() >= 4 && words[0].find('%') != std::string::npos && to_number(words[1])) {
    return numbered_files(folder, words[0], number(words[1], "first file"),
                          number(words[2], "last file"), number(words[3], "step between files"));
  }
  return {header.data_file.empty() ? path : folder / header.data_file};
}

void parse(std::string lines, Nrrd& nrrd, NrrdIoState& state) {
  lines += '\n';
  const std::unique_ptr<FILE, int (*)(FILE*)> file(fmemopen(lines.data(), lines.size(), "r"),
                                                   std::fclose);
  nrrdStateVerboseIO = 0;
  state.skipData = 1;
  if (nrrdRead(&nrrd, file.get(), &state) != 0) {
    // The last line of the trace has the cause, after the name of a function.
    const std::string trace = taken(biffGetDone(NRRD));
    const std::string_view line = split(trace, "\n").back();
    require(false, "has a damaged or truncated NRRD header (",
            one_line(trimmed(line.substr(line.find(':') + 1))), "); correct it or export it again");
  }
}

SampleType type_of(const Nrrd& nrrd, const NrrdIoState& state) {
  using enum SampleType::Kind;
  require(nrrd.type != nrrdTypeBlock, "holds blocks, not numbers; convert it to float");
  const auto integer = nrrdTypeIsUnsigned[nrrd.type] != 0 ? unsigned_integer : signed_integer;
  return {nrrdTypeIsIntegral[nrrd.type] != 0 ? integer : real, nrrdTypeSize[nrrd.type],
          state.endian == airEndianBig};
}

double unit_length(const char* unit) {
  return millimetres(unit == nullptr ? "" : unit).value_or(1);
}

Vector3 in_lps(const Nrrd& nrrd, const double* v) {
  const int space = nrrd.space;
  const bool right =
      space == nrrdSpaceRightAnteriorSuperior || space == nrrdSpaceRightAnteriorSuperiorTime;
  const bool anterior =
      right || space == nrrdSpaceLeftAnteriorSuperior || space == nrrdSpaceLeftAnteriorSuperiorTime;
  return {(right ? -v[0] : v[0]) * unit_length(nrrd.spaceUnits[0]),
          (anterior ? -v[1] : v[1]) * unit_length(nrrd.spaceUnits[1]),
          nrrd.spaceDim > 2 ? v[2] * unit_length(nrrd.spaceUnits[2]) : 0};
}

bool is_spatial(const NrrdAxisInfo& axis, bool directed) {
  if (directed) {
    return std::isfinite(axis.spaceDirection[0]);
  }
  return axis.kind == nrrdKindUnknown || axis.kind == nrrdKindDomain || axis.kind == nrrdKindSpace;
}

void place_axis(const Nrrd& nrrd, const NrrdAxisInfo& axis, int index, Source& source) {
  Placement& placement = source.placement;
  Vector3& step = placement.steps[index];
  if (nrrd.spaceDim > 0 && std::isfinite(axis.spaceDirection[0])) {
    step = in_lps(nrrd, axis.spaceDirection);
  } else if (std::isfinite(axis.spacing)) {
    if (std::isfinite(axis.min)) {
      const double first = axis.min + (axis.center == nrrdCenterNode ? 0 : axis.spacing / 2);
      placement.origin = placement.origin + first * unit_length(axis.units) * step;
    }
    step = axis.spacing * unit_length(axis.units) * step;
  } else {
    source.spacing_notice = no_spacing;
  }
}

/// Axes before the three of space are interleaved; those after them are not.
void read_axes(const Nrrd& nrrd, Source& source, RawData& data) {
  const bool directed =
      nrrd.spaceDim > 0 && std::any_of(nrrd.axis, nrrd.axis + nrrd.dim,
                                       [](const auto& axis) { return is_spatial(axis, true); });
  int spatial = 0;
  for (unsigned int i = 0; i < nrrd.dim; ++i) {
    const auto extent = static_cast<double>(nrrd.axis[i].size);
    if (spatial < 3 && is_spatial(nrrd.axis[i], directed)) {
      source.placement.size[spatial] = to_count(extent, "size");
      place_axis(nrrd, nrrd.axis[i], spatial++, source);
      continue;
    }
    require(spatial == 0 || spatial == 3 || extent == 1 || i + 1 == nrrd.dim,
            "has its volumes between the axes of space; permute them to the first or last axis");
    source.volumes = to_count(source.volumes * extent, "number of volumes");
    if (spatial == 0) {
      data.components = source.volumes;
    }
  }
  if (nrrd.spaceDim > 0 && std::isfinite(nrrd.spaceOrigin[0])) {
    source.placement.origin = in_lps(nrrd, nrrd.spaceOrigin);
  }
}

std::size_t after_lines(const fs::path& path, std::size_t offset, unsigned int count) {
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(offset));
  for (; count > 0 && file; --count) {
    offset += file.ignore(std::numeric_limits<std::streamsize>::max(), '\n').gcount();
  }
  return offset;
}

std::string escaped(const std::string& words) {
  std::string result;
  for (const char letter : words) {
    if (letter == '\\' || letter == '\n') {
      result += '\\';
    }
    result += letter == '\n' ? 'n' : letter;
  }
  return result;
}

std::string in_brackets(const Vector3& v) {
  return text(" (", exact(v.x), ',', exact(v.y), ',', exact(v.z), ')');
}

}  // namespace

Source read_nrrd(const fs::path& path) {
  const HeaderText header = header_text(path);
  const std::unique_ptr<Nrrd, Nrrd* (*)(Nrrd*)> nrrd(nrrdNew(), nrrdNuke);
  const std::unique_ptr<NrrdIoState, NrrdIoState* (*)(NrrdIoState*)> state(nrrdIoStateNew(),
                                                                           nrrdIoStateNix);
  // NrrdIO would also try to skip these in the data, which it is not given.
  std::string lines;
  std::map<std::string, double> skips;
  for (const auto line : split(header.lines, "\n")) {
    std::string key = lower_case(line.substr(0, line.find(": ")));
    std::erase(key, ' ');
    if (key == "lineskip" || key == "byteskip") {
      skips[key] = number(line.substr(line.find(": ") + 1), key);
      require(skips[key] >= (key == "byteskip" ? -1 : 0) && skips[key] < 0x1p32,
              "has an impossible ", key, "; correct it");
    } else {
      lines += text(line, '\n');
    }
  }
  parse(lines, *nrrd, *state);
  require(state->encoding == nrrdEncodingRaw || state->encoding == nrrdEncodingGzip,
          "has the encoding ", state->encoding->name,
          ", which is not supported; save it as raw or gzip");

  Source source;
  source.format = "NRRD";
  source.files = {path};
  for (unsigned int i = 0; i < nrrdKeyValueSize(nrrd.get()); ++i) {
    source.fields[nrrd->kvp[2 * i]] = nrrd->kvp[2 * i + 1];
  }
  RawData data;
  data.files = data_files(header, path);
  data.offset = header.data_file.empty() ? header.end : 0;
  if (skips["lineskip"] > 0) {
    require(data.files.size() == 1, "skips lines in several data files; save it as one file");
    data.offset =
        after_lines(data.files[0], data.offset, static_cast<unsigned int>(skips["lineskip"]));
  }
  data.compressed = state->encoding == nrrdEncodingGzip;
  data.at_end = skips["byteskip"] < 0;
  data.skip = data.at_end ? 0 : static_cast<std::size_t>(skips["byteskip"]);
  data.type = type_of(*nrrd, *state);
  read_axes(*nrrd, source, data);
  attach(source, data);
  return source;
}

std::string nrrd_header(const OutputHeader& header, int components, const std::string& data_file) {
  using enum OutputHeader::Kind;
  const Grid& grid = header.grid;
  const bool vector = header.kind == vectors || header.kind == series;
  std::string lines = "NRRD0004\n";
  if (!header.comment.empty()) {
    lines += "# " + one_line(header.comment, SIZE_MAX) + "\n";
  }
  lines += text("type: ", header.kind == labels ? "unsigned char" : "float",
                "\ndimension: ", vector ? 4 : 3,
                "\nspace: left-posterior-superior\nsizes: ", vector ? text(components, ' ') : "",
                grid.size[0], ' ', grid.size[1], ' ', grid.size[2],
                "\nspace directions:", vector ? " none" : "");
  for (int axis = 0; axis < 3; ++axis) {
    lines += in_brackets(grid.spacing[axis] * grid.axes[axis]);
  }
  lines += text("\nkinds: ", vector ? "vector " : "", "domain domain domain\nendian: little\n",
                "encoding: raw\nspace origin:", in_brackets(grid.origin), '\n');
  for (const auto& [key, value] : header.fields) {
    lines += escaped(key) + ":=" + escaped(value) + "\n";
  }
  return lines + (data_file.empty() ? "\n" : "data file: " + data_file + "\n");
}

}  // namespace orisco::io
