#include "io/image/raw.h"

#include "base/words.h"
#include "io/system/gzip.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

std::size_t bytes_before(const RawData& data, const fs::path& path, std::size_t share) {
  if (!data.at_end) {
    return data.skip;
  }
  const std::size_t all = Stream(File::open(path), data.offset, data.compressed).skip(SIZE_MAX);
  return all - std::min(all, share);
}

Voxels decode(const RawData& data, const Index3& size, std::size_t share, const Request& request) {
  Voxels voxels = Voxels::blank(size, data.type, request);
  const std::size_t volume_voxels = image_bytes(size, 1, 1);
  const std::size_t voxel_bytes = data.components * data.type.bytes;
  const std::size_t most = std::clamp<std::size_t>((1U << 20U) / voxel_bytes, 1, 1U << 15U);
  std::string chunk(most * voxel_bytes, '\0');
  std::size_t done = 0;
  for (const fs::path& path : data.files) {
    Stream stream(File::open(path), data.offset, data.compressed);
    stream.skip(bytes_before(data, path, share));
    for (const std::size_t end = done + share / voxel_bytes; done < end;) {
      const std::size_t voxel = done % volume_voxels;
      const std::size_t count = std::min({most, end - done, volume_voxels - voxel});
      stream.read(chunk.data(), count * voxel_bytes);
      voxels.put(request, static_cast<int>(done / volume_voxels) * data.components, data.components,
                 voxel, {chunk.data(), count * voxel_bytes});
      done += count;
    }
    stream.finish();
  }
  return voxels;
}

Voxels in_place(const RawData& data, const Index3& size, std::size_t share, int first) {
  const std::size_t offset = data.offset + bytes_before(data, data.files[0], share) +
                             image_bytes(size, first, data.type.bytes);
  return {Store(File::open(data.files[0]), offset), size, data.type};
}

}  // namespace

void attach(Source& source, const RawData& data) {
  const Index3 size = source.placement.size;
  const std::size_t all = image_bytes(size, source.volumes, data.type.bytes);
  require(!data.files.empty() && all / data.type.bytes / data.components % data.files.size() == 0,
          "names ", data.files.size(),
          " data files, which does not fit its size; correct its header");
  const std::size_t share = all / data.files.size();
  for (const fs::path& path : data.files) {
    const File file = File::open(path);
    constexpr std::size_t best_deflate_ratio = 1032;
    const std::size_t held = file.size() - std::min(file.size(), data.offset);
    if (data.skip + share > held * (data.compressed ? best_deflate_ratio : 1)) {
      file.fail(text("is truncated: its header claims ", data.skip + share, " bytes, but it holds ",
                     held, data.compressed ? " compressed" : "", "; copy or export it again"));
    }
    if (source.files.empty() || source.files[0] != path) {
      source.files.push_back(path);
    }
  }
  source.format += ", " + data.type.name();
  source.load = [=](const Request& request) {
    const bool plain = !data.compressed && data.components == 1 && data.files.size() == 1;
    Voxels voxels =
        plain ? in_place(data, size, share, request.first) : decode(data, size, share, request);
    voxels.scalings = {data.scaling};
    return voxels;
  };
}

std::vector<fs::path> listed_files(const fs::path& folder, HeaderLines& lines) {
  std::vector<fs::path> files;
  while (const auto line = lines.next()) {
    if (!trimmed(*line).empty()) {
      files.push_back(folder / trimmed(*line));
    }
  }
  return files;
}

std::vector<fs::path> numbered_files(const fs::path& folder, std::string_view pattern, double first,
                                     double last, double step) {
  const std::size_t begin = pattern.find('%');
  const std::size_t end = pattern.find_first_not_of("0123456789", begin + 1);
  require(begin < end && end < pattern.size() && pattern[end] == 'd' && end - begin <= 3 &&
              std::abs(first) < 1e9 && std::abs(last) < 1e9 && std::abs(step) >= 1 &&
              std::abs(last - first) < 1e6,
          "names its data files by a pattern that is not understood; list them instead");
  const std::string_view width = pattern.substr(begin + 1, end - begin - 1);
  const auto least = static_cast<std::size_t>(to_number(width).value_or(0));
  std::vector<fs::path> files;
  for (int i = 0; i <= (last - first) / step; ++i) {
    std::string digits = text(std::lround(first + i * step));
    digits.insert(0, least - std::min(least, digits.size()), width.starts_with('0') ? '0' : ' ');
    files.push_back(folder / text(pattern.substr(0, begin), digits, pattern.substr(end + 1)));
  }
  return files;
}

}  // namespace orisco::io
