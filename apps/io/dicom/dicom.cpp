#include "io/dicom/dicom.h"

#include <set>

#include "base/words.h"
#include "io/dicom/dicom_file.h"
#include "io/dicom/slice_positions.h"
#include "io/errors.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// Whether two slices can be in one volume. A localizer within a series cannot.
bool go_together(const Slice& first, const Slice& second) {
  const DicomFile& one = *first.file;
  const DicomFile& other = *second.file;
  const DicomFrame& a = first.frame();
  const DicomFrame& b = second.frame();
  const auto pixel = [](const DicomFrame& frame) {
    const auto spacing = frame.spacing.value_or(std::array<double, 2>{});
    return Vector3{spacing[0], spacing[1], 0};
  };
  return other.series_uid == one.series_uid && other.series_number == one.series_number &&
         other.columns == one.columns && other.rows == one.rows &&
         other.type.bytes == one.type.bytes && other.obstacle == one.obstacle &&
         a.position.has_value() == b.position.has_value() &&
         length(pixel(a) - pixel(b)) <= 1e-3 * length(pixel(a)) &&
         length(a.axes[0] - b.axes[0]) + length(a.axes[1] - b.axes[1]) < 2e-3;
}

/// Equal for two copies of a file. Anonymisers may give all files one UID, so that is not enough.
std::string identity(const DicomFile& file) {
  const DicomFrame& frame = file.frames[0];
  const Vector3 position = frame.position.value_or(Vector3{});
  std::string words =
      text(file.series_uid, ' ', file.instance_uid.empty() ? file.path.string() : file.instance_uid,
           ' ', position.x, ' ', position.y, ' ', position.z);
  for (const TraitValue& value : frame.traits) {
    words += '|' + value.second;
  }
  return words;
}

std::vector<Slices> slices_among(const std::vector<fs::path>& paths) {
  std::vector<Slices> all;
  std::set<std::string> seen;
  for (const fs::path& path : paths) {
    auto read = read_dicom_file(path);
    if (!read || !seen.insert(identity(*read)).second) {
      continue;
    }
    const auto file = std::make_shared<const DicomFile>(std::move(*read));
    for (std::size_t index = 0; index < file->frames.size(); ++index) {
      const Slice slice{file, index};
      const auto home = std::ranges::find_if(
          all, [&](const Slices& slices) { return go_together(slices[0], slice); });
      (home == all.end() ? all.emplace_back() : *home).push_back(slice);
    }
  }
  return all;
}

/// Puts the slices in order, with the volume running fastest.
void arrange(Slices& slices, Source& source) {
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
    source.is_placed = false;
    source.notices.emplace_back(
        "states no slice positions, so its slices are taken in the order of their numbers");
    return;
  }
  Volumes volumes = volumes_of(slices);
  slices = std::move(volumes.slices);
  source.volumes = static_cast<int>(slices.size() / volumes.positions.size());
  source.difference = volumes.difference;
  placement.origin = volumes.positions[0];
  if (volumes.positions.size() > 1) {
    place_slices(volumes.positions, normal, placement);
  }
}

Source source_of(Slices slices) {
  const DicomFile& first = *slices[0].file;
  if (!first.obstacle.empty()) {
    throw InputError(first.path.string() + " " + first.obstacle);
  }
  Source source;
  source.format = "DICOM, " + first.type.name();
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

DicomFolder::DicomFolder(const std::vector<fs::path>& files) {
  for (Slices& slices : slices_among(files)) {
    for (Pass& pass : passes_in(std::move(slices))) {
      series_.push_back({.slices = std::move(pass.slices), .trait = pass.trait});
    }
  }
  std::ranges::stable_sort(series_, {}, [](const Series& series) {
    const std::string& number = series.slices[0].file->series_number;
    return std::tuple(number.size(), number, SIZE_MAX - series.slices.size());
  });
  std::map<std::string, int> uses;
  for (Series& series : series_) {
    const std::string& number = series.slices[0].file->series_number;
    series.label = number.empty() ? "0" : number;
    if (const int use = ++uses[series.label]; use > 1) {
      series.label += text('.', use);
    }
  }
}

std::ptrdiff_t DicomFolder::most_slices() const {
  std::ptrdiff_t most = 0;
  for (const Series& series : series_) {
    most = std::max(most, std::ssize(series.slices));
  }
  return most;
}

Source DicomFolder::read(const std::optional<std::string>& choice) const {
  std::vector<std::string> list;
  std::vector<const Series*> volumes;
  for (const Series& series : series_) {
    const DicomFile& file = *series.slices[0].file;
    const auto shares_uid = [&](const Series& other) {
      return !other.trait.empty() && other.slices.size() > 1 &&
             other.slices[0].file->series_uid == choice;
    };
    if (choice == series.label ||
        (choice == file.series_uid && std::ranges::count_if(series_, shares_uid) < 2)) {
      return source_of(series.slices);
    }
    if (series.slices.size() > 1 || series_.size() == 1) {
      volumes.push_back(&series);
    }
    list.push_back(text(series.label, " (", file.description.empty() ? "image" : file.description,
                        series.trait, ", ", file.columns, " x ", file.rows, " x ",
                        series.slices.size(), ')'));
  }
  require(!choice && volumes.size() == 1, "holds ",
          choice ? "no series " + *choice : text(series_.size(), " series"),
          "; choose one with --series: ", joined(list, ", "));
  Source source = source_of(volumes[0]->slices);
  if (series_.size() > 1) {
    source.notices.push_back(
        text("also holds ", series_.size() - 1, " single pictures, which are left out"));
  }
  return source;
}

std::optional<Source> DicomFolder::read_around(const DicomFile& file) const {
  const std::string wanted = identity(file);
  for (const Series& series : series_) {
    if (std::ranges::any_of(series.slices, [&](const Slice& slice) {
          return slice.file->path.filename() == file.path.filename() ||
                 identity(*slice.file) == wanted;
        })) {
      return source_of(series.slices);
    }
  }
  return std::nullopt;
}

Source read_dicom(const fs::path& path, const ReadOptions& options) {
  const auto file = read_dicom_file(path);
  require(file.has_value(), "is DICOM without an image; give the folder of the series");
  if (file->frames.size() > 1) {
    return DicomFolder({path}).read(options.series);
  }
  const DicomFolder neighbours(files_in(path.parent_path(), 0));
  auto source = options.series ? std::nullopt : neighbours.read_around(*file);
  return source ? std::move(*source) : neighbours.read(options.series);
}

}  // namespace orisco::io
