#include "io/itk/itk.h"

#include "base/words.h"
#include "io/itk/converter.h"
#include "io/system/process.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

fs::path converter() {
  const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
  for (const std::string_view place : split(ORISCO_CONVERTER_PLACES, ":")) {
    if (fs::exists(folder / place)) {
      return folder / place;
    }
  }
  throw std::invalid_argument(
      "is in a format that only ITK could read, but read-with-itk is missing; install Orisco "
      "again");
}

Source convert(const std::string& kind, const std::string& name) {
  const auto voxels = std::make_shared<const File>(File::temporary(0, Side::input));
  const File errors = File::temporary(0, Side::input);
  const int code = run_program({converter().string(), kind, name}, *voxels, errors);
  require(code != unknown_to_itk,
          "is in no known format; give NIfTI, NRRD, MetaImage, DICOM, TIFF, or one that ITK reads");
  if (code != 0) {
    const std::string said =
        errors.peek(errors.size() - std::min<std::size_t>(errors.size(), 1000), 1000);
    const auto lines = split(said, "\n");
    require(false, "is truncated or damaged (",
            code < 0 || lines.empty() ? "ITK's reader fails on it" : one_line(lines.back()),
            "); copy or export it again");
  }
  Converted header;
  voxels->read(0, reinterpret_cast<char*>(&header), sizeof(header));
  Source source;
  source.format = header.format.data();
  source.placement = {header.size, header.origin, header.steps};
  source.volumes = to_count(1.0 * header.components * header.volumes, "number of volumes");
  RawData data;
  data.files = {voxels->handle()};
  data.offset = sizeof(header);
  data.type = header.type;
  data.components = header.components;
  attach(source, data);
  // The handle is valid while the file is open.
  source.load = [voxels, load = source.load](const Request& request) { return load(request); };
  return source;
}

}  // namespace

Source read_with_itk(const fs::path& path, const ReadOptions& /*options*/) {
  Source source = convert("volume", path.string());
  source.files = {path};
  if (source.format.starts_with("MRC")) {
    source.notices.emplace_back(
        "is MRC, whose angstroms are taken for mm, as in ITK; --spacing X Y Z replaces them");
  }
  return source;
}

Source read_pictures_with_itk(const std::vector<fs::path>& pictures) {
  const File list = File::temporary(0, Side::input);
  for (const fs::path& path : pictures) {
    list.write(list.size(), path.string() + '\0');
  }
  Source source = convert("pictures", text("/proc/", fs::read_symlink("/proc/self").string(),
                                           "/fd/", list.descriptor()));
  source.files = pictures;
  return source;
}

void decode_with_itk(Source& source, const RawData& data) {
  source.files.insert(source.files.end(),
                      data.files.begin() + (data.files[0] == source.files[0] ? 1 : 0),
                      data.files.end());
  source.format += ", " + data.type.name();
  source.load = [path = source.files[0], size = source.placement.size,
                 volumes = source.volumes](const Request& request) {
    const Source decoded = convert("volume", path.string());
    require(decoded.placement.size == size && decoded.volumes == volumes,
            "has axes that ITK reads otherwise; save it as binary");
    return decoded.load(request);
  };
}

}  // namespace orisco::io
