#include "io/stack.h"

#include "io/errors.h"
#include "io/png_file.h"
#include "io/raw.h"
#include "io/tiff_description.h"
#include "io/tiff_file.h"
#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

void set_spacing(const TiffFile& file, TiffDescription description, Source& source) {
  std::string missing;
  for (int axis = 0; axis < 3; ++axis) {
    auto& spacing = description.spacing[axis];
    if (!spacing && axis < 2) {
      spacing = file.spacing(axis, description.unit);
    }
    if (!spacing) {
      missing += text(missing.empty() ? "" : " and ", "xyz"[axis]);
      // Cubic voxels are the least harmful guess.
      spacing = description.spacing[0].value_or(description.unit.value_or(1));
    }
    source.placement.steps[axis] = *spacing * source.placement.steps[axis];
  }
  if (!missing.empty()) {
    source.spacing_notice =
        text("states no spacing along ", missing, ", so ", *description.spacing[missing[0] - 'x'],
             " mm is assumed; set it with --spacing X Y Z");
  }
  if (!description.notice.empty()) {
    source.notices.push_back(description.notice);
  }
}

/// ImageJ writes a stack of more than 4 GB as one page, with the others' pixels right behind it.
void attach_behind_one_page(const TiffFile& file, const fs::path& path,
                            const TiffDescription& description, Source& source) {
  const Page page = file.page();
  RawData data;
  data.files = {path};
  data.offset = file.plain_offset().value_or(0);
  data.type = page.type;
  data.type.big_endian = file.big_endian();
  data.components = page.samples;
  require(data.offset > 0, "is truncated: it holds 1 of ", description.pages,
          " pages; copy or export it again");
  require(description.stride == 1,
          "has several channels behind one page; split them, or save it as OME-TIFF");
  attach(source, data);
}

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

/// The pictures with the most common pattern of name. The user is told of any others.
std::vector<fs::path> slices_among(const std::vector<fs::path>& files, Source& source) {
  std::map<std::string, std::vector<fs::path>> groups;
  for (const fs::path& path : files) {
    if (has_ending(path, ".tif") || has_ending(path, ".tiff") || has_ending(path, ".png")) {
      groups[NumberedName(path).pattern].push_back(path);
    }
  }
  std::vector<fs::path> slices;
  for (auto& [pattern, group] : groups) {
    if (group.size() > slices.size()) {
      std::swap(group, slices);
    }
    if (!group.empty()) {
      const std::string other = one_line(group[0].filename().string());
      require(group.size() == 1, "holds more than one stack, as ", other, " and ",
              one_line(slices[0].filename().string()), " show; put each in a folder of its own");
      source.notices.push_back("also holds " + other +
                               ", which is not named like the slices and is left out");
    }
  }
  sort_by_number(slices);
  return slices;
}

}  // namespace

Source read_tiff_stack(const fs::path& path) {
  TiffFile file(path);
  const Page page = file.page();
  const TiffDescription description = parse_tiff_description(file.description(), page.samples);
  Source source;
  source.files = {path};
  source.format = description.writer == TiffDescription::Writer::ome ? "OME-TIFF" : "TIFF";
  set_spacing(file, description, source);
  int pages = 1;
  for (; file.next(); ++pages) {
    require(file.page() == page,
            "has pages of different sizes or types; save one stack on its own");
  }
  const int claimed = description.pages > 1 ? description.pages : pages;
  const int slices = description.pages > 1 ? description.slices : pages;
  source.placement.size = {page.width, page.height, slices};
  source.volumes = to_count(1.0 * claimed / slices * page.samples, "number of volumes");
  if (pages == 1 && claimed > 1 && description.writer != TiffDescription::Writer::ome) {
    attach_behind_one_page(file, path, description, source);
    return source;
  }
  require(pages == claimed, pages < claimed ? "is truncated: it holds " : "holds ", pages,
          " pages, but its description claims ", claimed, "; copy or export it again");
  source.format += ", " + page.type.name();
  source.load = [=, size = source.placement.size,
                 stride = description.stride](const Request& request) {
    Voxels voxels = Voxels::blank(size, page.type, request);
    TiffFile reader(path);
    for (int i = 0; i < pages; ++i, reader.next()) {
      const int volume = (i % stride + i / stride / slices * stride) * page.samples;
      if (volume < request.first + request.count && volume + page.samples > request.first) {
        require(reader.page() == page, "changed while it was read; try again");
        reader.decode(sink_into(voxels, request, volume, i / stride % slices));
      }
    }
    return voxels;
  };
  return source;
}

std::optional<Source> read_numbered_slices(const std::vector<fs::path>& files) {
  Source source;
  source.files = slices_among(files, source);
  if (source.files.empty()) {
    return std::nullopt;
  }
  const fs::path& first = source.files[0];
  const Page page = read_slice(first, {});
  for (const fs::path& path : source.files) {
    require(read_slice(path, {}) == page, "holds ", one_line(path.filename().string()),
            ", whose size or type differs from the first slice's; move it out");
  }
  source.placement.size = {page.width, page.height, static_cast<int>(source.files.size())};
  source.volumes = page.samples;
  if (starts_as_png(File::open(first).peek(0, 4))) {
    source.format = "PNG slices, " + page.type.name();
    source.spacing_notice = no_spacing;
  } else {
    source.format = "TIFF slices, " + page.type.name();
    const TiffFile file(first);
    TiffDescription description = parse_tiff_description(file.description(), page.samples);
    // ImageJ saves single slices without their distance, whatever it was.
    if (description.unit && file.description().find("spacing") == std::string::npos) {
      description.spacing[2].reset();
    }
    set_spacing(file, description, source);
  }
  source.load = [page, slices = source.files,
                 size = source.placement.size](const Request& request) {
    Voxels voxels = Voxels::blank(size, page.type, request);
    for (int z = 0; z < size[2]; ++z) {
      read_slice(slices[z], sink_into(voxels, request, 0, z));
    }
    return voxels;
  };
  return source;
}

}  // namespace orisco::io
