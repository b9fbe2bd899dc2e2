#include "io/slices/slices.h"

#include "base/words.h"
#include "io/errors.h"
#include "io/itk/itk.h"
#include "io/slices/png_file.h"
#include "io/tiff/tiff.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// A name as its runs of digits and the text around them.
struct NumberedName {
  std::string pattern;
  std::vector<double> numbers;

  explicit NumberedName(const fs::path& path) {
    const std::string name = lower_case(path.filename().string());
    for (std::size_t i = 0; i < name.size();) {
      const std::size_t end = std::min(name.find_first_not_of("0123456789", i), name.size());
      pattern += end > i ? '/' : name[i];
      if (end > i) {
        numbers.push_back(to_number(name.substr(i, end - i)).value_or(0));
      }
      i = std::max(end, i + 1);
    }
  }
};

/// Sorts files of one pattern. Exactly one of their numbers may vary, and in even steps.
void sort_by_number(std::vector<fs::path>& files) {
  const auto numbers = [](const fs::path& path) { return NumberedName(path).numbers; };
  const auto name = [&](std::size_t i) { return one_line(files[i].filename().string()); };
  std::ranges::sort(files, {}, numbers);
  std::vector<double> steps;
  std::optional<std::ptrdiff_t> place;
  for (std::size_t i = 1; i < files.size(); ++i) {
    const auto before = numbers(files[i - 1]);
    const auto after = numbers(files[i]);
    const auto [a, b] = std::ranges::mismatch(before, after);
    require(a != before.end() && place.value_or(a - before.begin()) == a - before.begin(),
            "holds more than one stack, as ", name(i - 1), " and ", name(i),
            " show; put each in a folder of its own");
    place = a - before.begin();
    steps.push_back(*b - *a);
  }
  const double usual = steps.empty() ? 1 : std::ranges::min(steps);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    require(steps[i] == usual, "has missing slices between ", name(i), " and ", name(i + 1),
            "; copy the whole stack");
  }
}

bool is_tiff_or_png(const fs::path& path) {
  return has_ending(path, ".tif") || has_ending(path, ".tiff") || has_ending(path, ".png");
}

/// The pictures with the most common pattern of name. The user is told of any others.
std::vector<fs::path> slices_among(const std::vector<fs::path>& files,
                                   std::vector<std::string>& notices) {
  std::map<std::string, std::vector<fs::path>> by_pattern;
  for (const fs::path& path : files) {
    if (is_picture(path)) {
      by_pattern[NumberedName(path).pattern].push_back(path);
    }
  }
  // Beside TIFF or PNG slices, as many JPEG or BMP files are previews of them.
  const auto weight = [](const auto& group) {
    const std::size_t count = group.second.size();
    return count > 1 && is_tiff_or_png(group.second[0]) ? 8 * count : count;
  };
  const auto main = std::ranges::max_element(by_pattern, {}, weight);
  const std::string first = one_line(main->second[0].filename().string());
  for (const auto& group : by_pattern) {
    const std::string other = one_line(group.second[0].filename().string());
    if (group.first != main->first) {
      require(group.second.size() == 1 || 8 * weight(group) <= weight(*main),
              "holds more than one stack, as ", other, " and ", first,
              " show; put each in a folder of its own");
      notices.push_back("also holds " + other +
                        ", which is not named like the slices and is left out");
    }
  }
  return main->second;
}

/// The decoders of ITK fill in what a cut picture lacks.
void require_whole(const fs::path& picture) {
  const File file = File::open(picture);
  const std::string start = file.peek(0, 6);
  constexpr std::size_t longest_trailer = 256;
  const std::string end =
      file.peek(file.size() - std::min(file.size(), longest_trailer), longest_trailer);
  const bool is_whole = start.size() == 6 &&
                        (start.starts_with("BM") ? load<std::uint32_t>(&start[2]) <= file.size()
                                                 : start.starts_with("\xFF\xD8") &&
                                                       end.find("\xFF\xD9") != std::string::npos);
  if (!is_whole) {
    file.fail("is a truncated or damaged picture; copy or export it again");
  }
}

Page read_slice(const fs::path& path, const PixelSink& sink) {
  if (starts_as_png(File::open(path).peek(0, 4))) {
    return read_png(path, sink);
  }
  TiffFile file(path);
  const Page page = file.page();
  if (sink) {
    file.decode(sink);
  } else if (file.next()) {
    throw InputError(path.string() +
                     " is a stack, not a slice; give that file in place of its folder");
  }
  return page;
}

Source read_tiff_or_png(const std::vector<fs::path>& slices) {
  Source source;
  source.files = slices;
  const Page page = read_slice(slices[0], {});
  std::vector<Scaling> scalings;
  for (const fs::path& path : slices) {
    require(read_slice(path, {}) == page, "holds ", one_line(path.filename().string()),
            ", whose size or type differs from the first slice's; move it out");
    scalings.push_back(is_tiff(File::open(path)) ? describe_stack(TiffFile(path), 1, {}).scaling
                                                 : Scaling());
  }
  const Index3 size =
      source.placement.size = {page.width, page.height, static_cast<int>(slices.size())};
  source.volumes = page.samples;
  if (is_tiff(File::open(slices[0]))) {
    source.format = "TIFF slices, " + page.type.name();
    const TiffFile file(slices[0]);
    set_spacing(file, describe_stack(file, 1, {}), source);
  } else {
    source.format = "PNG slices, " + page.type.name();
    source.spacing_notice = no_spacing;
  }
  source.load = [=](const Request& request) {
    Voxels voxels = Voxels::blank(size, page.type, request);
    for (int z = 0; z < size[2]; ++z) {
      read_slice(slices[z], sink_into(voxels, request, 0, z));
    }
    voxels.scalings.clear();
    for (int volume = 0; volume < request.count; ++volume) {
      voxels.scalings.insert(voxels.scalings.end(), scalings.begin(), scalings.end());
    }
    return voxels;
  };
  return source;
}

bool describes_a_set(const fs::path& path, const ReadOptions& options) {
  if (!is_tiff(File::open(path))) {
    return false;
  }
  const auto planes = describe_stack(TiffFile(path), 1, options).planes;
  return std::ranges::any_of(planes, [](const auto& plane) { return !plane.file.empty(); }) &&
         planes.size() > 1;
}

}  // namespace

bool is_picture(const fs::path& path) {
  return is_tiff_or_png(path) || has_ending(path, ".bmp") || has_ending(path, ".jpg") ||
         has_ending(path, ".jpeg");
}

Source read_numbered_slices(const std::vector<fs::path>& files, const ReadOptions& options) {
  const auto ome = std::ranges::find_if(files, [](const fs::path& path) {
    return has_ending(path, ".ome.tif") || has_ending(path, ".ome.tiff");
  });
  if (ome != files.end() && describes_a_set(*ome, options)) {
    return read_tiff(*ome, options);
  }
  std::vector<std::string> notices;
  std::vector<fs::path> slices = slices_among(files, notices);
  if (describes_a_set(slices[0], options)) {
    return read_tiff(slices[0], options);
  }
  sort_by_number(slices);
  Source source;
  if (is_tiff_or_png(slices[0])) {
    source = read_tiff_or_png(slices);
  } else {
    std::ranges::for_each(slices, require_whole);
    source = read_pictures_with_itk(slices);
    source.format.insert(source.format.find(','), " slices");
    source.spacing_notice = no_spacing;
  }
  source.is_placed = false;
  source.notices.insert(source.notices.end(), notices.begin(), notices.end());
  return source;
}

}  // namespace orisco::io
