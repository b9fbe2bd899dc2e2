#include "io/dicom.h"

#include <set>

#include "io/dicom_file.h"
#include "io/errors.h"
#include "io/slice_positions.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

struct Slice {
  std::shared_ptr<const DicomFile> file;
  std::size_t index;

  const DicomFrame& frame() const { return file->frames[index]; }
};

/// Slices that can form volumes. A localizer within a series is one of its own.
struct Series {
  std::vector<Slice> slices;
  std::string label;

  const DicomFile& first() const { return *slices[0].file; }

  bool takes(const Slice& slice) const {
    const DicomFile& file = *slice.file;
    const DicomFrame& a = slices[0].frame();
    const DicomFrame& b = slice.frame();
    const auto pixel = [](const DicomFrame& frame) {
      const auto spacing = frame.spacing.value_or(std::array<double, 2>{});
      return Vector3{spacing[0], spacing[1], 0};
    };
    return file.series_uid == first().series_uid && file.series_number == first().series_number &&
           file.columns == first().columns && file.rows == first().rows &&
           file.type.bytes == first().type.bytes && file.obstacle == first().obstacle &&
           a.position.has_value() == b.position.has_value() &&
           length(pixel(a) - pixel(b)) <= 1e-3 * length(pixel(a)) &&
           length(a.axes[0] - b.axes[0]) + length(a.axes[1] - b.axes[1]) < 2e-3;
  }
};

/// Equal for two copies of a file. Anonymisers may give all files one UID, so that is not enough.
std::string identity(const DicomFile& file) {
  const DicomFrame& frame = file.frames[0];
  const Vector3 position = frame.position.value_or(Vector3{});
  return text(file.series_uid, ' ',
              file.instance_uid.empty() ? file.path.string() : file.instance_uid, ' ', position.x,
              ' ', position.y, ' ', position.z, ' ', frame.order[0], ' ', frame.order[3]);
}

void add_labels(std::vector<Series>& all) {
  std::ranges::stable_sort(all, {}, [](const Series& series) {
    const std::string& number = series.first().series_number;
    return std::tuple(number.size(), number, SIZE_MAX - series.slices.size());
  });
  std::map<std::string, int> uses;
  for (Series& series : all) {
    const std::string& number = series.first().series_number;
    series.label = number.empty() ? "0" : number;
    if (const int use = ++uses[series.label]; use > 1) {
      series.label += text('.', use);
    }
  }
}

std::vector<Series> series_in(const std::vector<fs::path>& paths) {
  std::vector<Series> all;
  std::set<std::string> seen;
  for (const fs::path& path : paths) {
    auto read = read_dicom_file(path);
    if (!read || !seen.insert(identity(*read)).second) {
      continue;
    }
    const auto file = std::make_shared<const DicomFile>(std::move(*read));
    for (std::size_t index = 0; index < file->frames.size(); ++index) {
      const Slice slice{file, index};
      const auto home =
          std::ranges::find_if(all, [&](const Series& series) { return series.takes(slice); });
      (home == all.end() ? all.emplace_back() : *home).slices.push_back(slice);
    }
  }
  add_labels(all);
  return all;
}

const Series& choose(const std::vector<Series>& all, const std::optional<std::string>& choice) {
  if (!choice && all.size() == 1) {
    return all[0];
  }
  std::string list;
  for (const Series& series : all) {
    const DicomFile& file = series.first();
    if (choice == series.label || choice == file.series_uid) {
      return series;
    }
    list += text(list.empty() ? "" : ", ", series.label, " (", file.description, ", ", file.columns,
                 " x ", file.rows, " x ", series.slices.size(), ')');
  }
  throw std::invalid_argument(text("holds ",
                                   choice ? "no series " + *choice : text(all.size(), " series"),
                                   "; choose one with --series: ", list));
}

/// Sorts the slices by position, and those at one position by volume. Returns the positions.
std::vector<Vector3> sort_by_position(std::vector<Slice>& slices, const Vector3& normal) {
  const auto height = [&](const Slice& slice) { return dot(*slice.frame().position, normal); };
  std::ranges::stable_sort(slices, {}, height);
  const double pixel = slices[0].frame().spacing.value_or(std::array{1.0, 1.0})[0];
  const double same = std::max(1e-6, 0.02 * pixel);
  std::vector<Vector3> positions;
  std::ptrdiff_t volumes = 0;
  for (auto begin = slices.begin(); begin != slices.end(); begin += volumes) {
    const double here = height(*begin);
    const auto end = std::find_if(begin, slices.end(),
                                  [&](const Slice& slice) { return height(slice) > here + same; });
    require(volumes == 0 || end - begin == volumes, "has missing or surplus slices: ", end - begin,
            " at ", here, " mm, but ", volumes,
            " at each position before; copy or export the whole series");
    volumes = end - begin;
    std::stable_sort(begin, end, [](const Slice& a, const Slice& b) {
      return std::tie(a.frame().order, a.index) < std::tie(b.frame().order, b.index);
    });
    positions.push_back(*begin->frame().position);
  }
  return positions;
}

/// Puts the slices in order, with the volume running fastest.
void arrange(std::vector<Slice>& slices, Source& source) {
  const DicomFrame frame = slices[0].frame();
  const Vector3 normal = normalized(cross(frame.axes[0], frame.axes[1]));
  const auto spacing = frame.spacing.value_or(std::array{1.0, 1.0});
  Placement& placement = source.placement;
  placement.size = {slices[0].file->columns, slices[0].file->rows, 1};
  placement.steps = {spacing[0] * frame.axes[0], spacing[1] * frame.axes[1],
                     (frame.step > 0 ? frame.step : 1) * normal};
  if (!frame.spacing || (!frame.position && frame.step == 0)) {
    source.spacing_notice = no_spacing;
  }
  if (!frame.position) {
    std::ranges::stable_sort(slices, {}, [](const Slice& slice) { return slice.frame().order[3]; });
    placement.size[2] = static_cast<int>(slices.size());
    source.notices.emplace_back(
        "states no slice positions, so its slices are taken in the order of their numbers");
    return;
  }
  const std::vector<Vector3> positions = sort_by_position(slices, normal);
  source.volumes = static_cast<int>(slices.size() / positions.size());
  if (positions.size() > 1) {
    place_slices(positions, normal, placement);
  }
}

Source source_of(const Series& series) {
  const DicomFile& first = series.first();
  if (!first.obstacle.empty()) {
    throw InputError(first.path.string() + " " + first.obstacle);
  }
  Source source;
  source.format = "DICOM, " + first.type.name();
  std::vector<Slice> slices = series.slices;
  for (const Slice& slice : slices) {
    if (source.files.empty() || source.files.back() != slice.file->path) {
      source.files.push_back(slice.file->path);
    }
    require(slice.file->type == first.type,
            "mixes signed and unsigned slices; convert it with dcm2niix");
  }
  arrange(slices, source);
  source.load = [slices, size = source.placement.size,
                 volumes = source.volumes](const Request& request) {
    Voxels voxels = Voxels::blank(size, slices[0].file->type, request);
    voxels.scalings.clear();
    for (int volume = 0; volume < request.count; ++volume) {
      for (int z = 0; z < size[2]; ++z) {
        const Slice& slice = slices[z * volumes + request.first + volume];
        voxels.store.write(voxels.offset(volume, z), decode_frame(*slice.file, slice.index));
        voxels.scalings.push_back(slice.frame().scaling);
      }
    }
    return voxels;
  };
  return source;
}

}  // namespace

std::optional<Source> read_dicom_folder(const std::vector<fs::path>& files,
                                        const std::optional<std::string>& choice) {
  const std::vector<Series> all = series_in(files);
  return all.empty() ? std::nullopt : std::optional(source_of(choose(all, choice)));
}

std::optional<Source> read_dicom_from(const fs::path& path, const std::vector<fs::path>& neighbours,
                                      const std::optional<std::string>& choice) {
  auto file = read_dicom_file(path);
  if (!file) {
    return std::nullopt;
  }
  if (file->frames.size() > 1) {
    return read_dicom_folder({path}, choice);
  }
  if (!choice) {
    const Slice slice{std::make_shared<const DicomFile>(std::move(*file)), 0};
    for (const Series& series : series_in(neighbours)) {
      if (series.takes(slice)) {
        return source_of(series);
      }
    }
  }
  return read_dicom_folder(neighbours, choice);
}

}  // namespace orisco::io
