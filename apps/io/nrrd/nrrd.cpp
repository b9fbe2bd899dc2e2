#include "io/nrrd/nrrd.h"

#include <NrrdIO.h>

#include "base/units.h"
#include "base/words.h"
#include "io/image/raw.h"
#include "io/itk/itk.h"
#include "io/nrrd/nrrd_text.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// Takes over a string that NrrdIO allocated.
std::string taken(char* letters) {
  const std::unique_ptr<char, void (*)(void*)> owner(letters, std::free);
  return letters == nullptr ? "" : letters;
}

void parse(std::string lines, Nrrd& nrrd, NrrdIoState& state) {
  lines += '\n';
  const std::unique_ptr<FILE, int (*)(FILE*)> file(fmemopen(lines.data(), lines.size(), "r"),
                                                   std::fclose);
  nrrdIoStateSet(&state, nrrdIoStateSkipData, 1);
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
  constexpr std::array unsigned_types{nrrdTypeUChar, nrrdTypeUShort, nrrdTypeUInt, nrrdTypeULLong};
  const auto integer =
      std::ranges::count(unsigned_types, nrrd.type) > 0 ? unsigned_integer : signed_integer;
  const bool is_real = nrrd.type == nrrdTypeFloat || nrrd.type == nrrdTypeDouble;
  return {is_real ? real : integer, nrrdElementSize(&nrrd), state.endian == airEndianBig};
}

double unit_of(const char* name, Source& source) {
  return unit_named(name == nullptr ? "" : name, source.notices);
}

Vector3 in_lps(const Nrrd& nrrd, const double* v, const Units& units) {
  const int space = nrrd.space;
  const bool right =
      space == nrrdSpaceRightAnteriorSuperior || space == nrrdSpaceRightAnteriorSuperiorTime;
  const bool anterior =
      right || space == nrrdSpaceLeftAnteriorSuperior || space == nrrdSpaceLeftAnteriorSuperiorTime;
  return {(right ? -v[0] : v[0]) * units.stated[0], (anterior ? -v[1] : v[1]) * units.stated[1],
          nrrd.spaceDim > 2 ? v[2] * units.stated[2] : 0};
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
    step = in_lps(nrrd, axis.spaceDirection, source.units);
  } else if (std::isfinite(axis.spacing)) {
    const double unit = source.units.stated[index] = unit_of(axis.units, source);
    if (std::isfinite(axis.min)) {
      source.is_placed = true;
      const double first = axis.min + (axis.center == nrrdCenterNode ? 0 : axis.spacing / 2);
      placement.origin = placement.origin + first * unit * step;
    }
    step = axis.spacing * unit * step;
  } else {
    source.spacing_notice = no_spacing;
  }
}

/// Axes before the three of space are interleaved; those after them are not.
void read_axes(const Nrrd& nrrd, Source& source, RawData& data) {
  const bool directed =
      nrrd.spaceDim > 0 && std::any_of(nrrd.axis, nrrd.axis + nrrd.dim,
                                       [](const auto& axis) { return is_spatial(axis, true); });
  source.is_placed = directed;
  source.units.ignored_by_itk = true;
  for (unsigned int axis = 0; axis < std::min(nrrd.spaceDim, 3U); ++axis) {
    source.units.stated[axis] = unit_of(nrrd.spaceUnits[axis], source);
  }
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
    source.placement.origin = in_lps(nrrd, nrrd.spaceOrigin, source.units);
  }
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

std::string in_brackets(const Vector3& v, const Units& units) {
  const auto part = [&](int axis) {
    return exact(decimal_product(v[axis], 1 / units.stated[axis]));
  };
  return text(" (", part(0), ',', part(1), ',', part(2), ')');
}

}  // namespace

bool is_nrrd(const File& file) {
  const std::string start = file.peek(0, 132);
  return trimmed(std::string_view(start).substr(mark_length(start))).starts_with("NRRD");
}

Source read_nrrd(const fs::path& path, const ReadOptions& /*options*/) {
  const NrrdText header = read_nrrd_text(path);
  const std::unique_ptr<Nrrd, Nrrd* (*)(Nrrd*)> nrrd(nrrdNew(), nrrdNuke);
  const std::unique_ptr<NrrdIoState, NrrdIoState* (*)(NrrdIoState*)> state(nrrdIoStateNew(),
                                                                           nrrdIoStateNix);
  parse(header.fields, *nrrd, *state);
  Source source;
  source.format = "NRRD";
  source.files = {path};
  source.fields = header.custom;
  RawData data;
  data.files = header.data_files;
  data.offset = header.offset;
  data.compressed = state->encoding == nrrdEncodingGzip;
  data.at_end = header.byte_skip < 0;
  data.skip = data.at_end ? 0 : static_cast<std::size_t>(header.byte_skip);
  data.type = type_of(*nrrd, *state);
  read_axes(*nrrd, source, data);
  if (data.compressed || state->encoding == nrrdEncodingRaw) {
    attach(source, data);
  } else {
    require(state->encoding == nrrdEncodingAscii || state->encoding == nrrdEncodingHex,
            "has the encoding ", state->encoding->name,
            ", which is not supported; save it as raw or gzip");
    decode_with_itk(source, data);
  }
  return source;
}

std::string nrrd_header(const OutputHeader& header, const std::string& data_file) {
  using enum OutputHeader::Kind;
  const Grid& grid = header.grid;
  const Units units = header.units.for_overlay();
  const bool vector = header.kind == vectors || header.kind == series;
  std::string lines = "NRRD0004\n";
  if (!header.comment.empty()) {
    lines += "# " + one_line(header.comment, SIZE_MAX) + "\n";
  }
  lines += text("type: ", header.kind == labels ? "unsigned char" : "float",
                "\ndimension: ", vector ? 4 : 3, "\nspace: left-posterior-superior\nsizes: ",
                vector ? text(header.volume_count(), ' ') : "", grid.size[0], ' ', grid.size[1],
                ' ', grid.size[2], "\nspace directions:", vector ? " none" : "");
  for (int axis = 0; axis < 3; ++axis) {
    lines += in_brackets(grid.spacing[axis] * grid.axes[axis], units);
  }
  lines += text("\nkinds: ", vector ? "vector " : "", "domain domain domain\nendian: little\n",
                "encoding: raw\nspace origin:", in_brackets(grid.origin, units), '\n');
  if (!units.are_millimetres()) {
    lines += "space units:";
    for (const double unit : units.stated) {
      lines += text(" \"", unit_name(unit), '"');
    }
    lines += '\n';
  }
  for (const auto& [key, value] : header.fields) {
    lines += escaped(key) + ":=" + escaped(value) + "\n";
  }
  return lines + (data_file.empty() ? "\n" : "data file: " + data_file + "\n");
}

}  // namespace orisco::io
