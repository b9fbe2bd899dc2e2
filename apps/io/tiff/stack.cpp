#include "base/memory.h"
#include "base/words.h"
#include "io/image/raw.h"
#include "io/system/header_lines.h"
#include "io/tiff/tiff.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// The pages of one file, each with its number in the stack.
using PlanesByPage = std::multimap<int, int>;
using PlanesByFile = std::map<fs::path, PlanesByPage>;

PlanesByFile planes_by_file(const fs::path& path, const TiffDescription& stack) {
  PlanesByFile files;
  for (int i = 0; i < stack.pages; ++i) {
    const auto [name, page] =
        stack.planes.empty() ? TiffDescription::Plane{"", i} : stack.planes[i];
    files[name.empty() ? path : path.parent_path() / name].emplace(page, i);
  }
  return files;
}

/// Calls visit(file, plane) with the file at the page of each plane.
template <typename Visit>
void for_each_plane(const PlanesByFile& files, const Visit& visit) {
  for (const auto& [path, planes] : files) {
    TiffFile file(path);
    int at = 0;
    for (const auto& [page, plane] : planes) {
      for (; at < page; ++at) {
        require(file.next(), "is truncated: ", one_line(path.filename().string()), " holds ",
                at + 1, " pages, but its description claims more; copy or export it again");
      }
      visit(file, plane);
    }
  }
}

/// ImageJ writes a stack of more than 4 GB as one page, with the others' pixels right behind it.
void attach_behind_one_page(const TiffFile& file, const TiffDescription& stack, Source& source) {
  const Page page = file.page();
  RawData data;
  data.files = source.files;
  data.offset = file.plain_offset().value_or(0);
  data.type = page.type;
  data.type.big_endian = file.big_endian();
  data.components = page.samples;
  data.scaling = stack.scaling;
  require(data.offset > 0, "is truncated: it holds 1 of ", stack.pages,
          " pages; copy or export it again");
  require(stack.stride == 1 || page.samples == 1,
          "has several channels in colour behind one page; split them, or save it as OME-TIFF");
  attach(source, data);
  if (stack.stride > 1) {
    source.load = [in_place = source.load, turns = stack.stride](const Request& request) {
      Voxels voxels = in_place({});
      voxels.turns = turns;
      voxels.first = request.first;
      return voxels;
    };
  }
}

void attach_pages(const TiffDescription& stack, Source& source) {
  const PlanesByFile files = planes_by_file(source.files[0], stack);
  std::optional<Page> form;
  for_each_plane(files, [&](const TiffFile& file, int /*plane*/) {
    form = form.value_or(file.page());
    require(file.page() == form,
            "has pages of different sizes or types; save one stack on its own");
  });
  const Page page = form.value();
  for (const auto& [path, planes] : files) {
    if (path != source.files[0]) {
      source.files.push_back(path);
    }
  }
  const Index3 size = source.placement.size = {page.width, page.height, stack.slices};
  source.format += ", " + page.type.name();
  source.load = [=, stride = stack.stride, scaling = stack.scaling](const Request& request) {
    Voxels voxels = Voxels::blank(size, page.type, request);
    voxels.scalings = {scaling};
    for_each_plane(files, [&](const TiffFile& file, int i) {
      const int volume = (i % stride + i / stride / size[2] * stride) * page.samples;
      if (volume < request.first + request.count && volume + page.samples > request.first) {
        require(file.page() == page, "changed while it was read; try again");
        file.decode(sink_into(voxels, request, volume, i / stride % size[2]));
      }
    });
    return voxels;
  };
}

int count_pages(const fs::path& path) {
  int pages = 1;
  for (TiffFile file(path); file.next();) {
    ++pages;
  }
  return pages;
}

}  // namespace

TiffDescription describe_stack(const TiffFile& file, int pages, const ReadOptions& options) {
  TiffFacts facts{file.description(), file.software(), file.page(), pages, options.series};
  const auto parse = [&] {
    require(facts.description.size() <= 8 * longest_header,
            "has a description of more than the limit of ", format_size(8 * longest_header));
    return parse_tiff_description(facts);
  };
  TiffDescription stack = parse();
  if (stack.metadata_file.empty()) {
    return stack;
  }
  const fs::path holder =
      fs::path(file.name()).parent_path() / fs::path(stack.metadata_file).filename();
  const File metadata = File::open(holder);
  facts.description =
      is_tiff(metadata) ? TiffFile(holder).description() : metadata.peek(0, 8 * longest_header + 1);
  stack = parse();
  require(!stack.planes.empty(), "is described by ", one_line(holder.filename().string()),
          ", which names no planes; export it again");
  for (TiffDescription::Plane& plane : stack.planes) {
    plane.file = plane.file.empty() && is_tiff(metadata) ? holder.filename().string() : plane.file;
  }
  return stack;
}

void set_spacing(const TiffFile& file, const TiffDescription& description, Source& source) {
  auto spacing = description.spacing;
  for (int axis = 0; axis < 2; ++axis) {
    spacing[axis] = spacing[axis] ? spacing[axis] : file.spacing(axis, description.units[axis]);
  }
  // Cubic voxels are the least harmful guess.
  const double guess = spacing[0].value_or(
      description.units[0].value_or(description.units[2] ? spacing[2].value_or(1) : 1));
  std::vector<std::string> missing;
  for (int axis = 0; axis < 3; ++axis) {
    if (!spacing[axis]) {
      missing.emplace_back(1, "xyz"[axis]);
    }
    source.placement.steps[axis] = spacing[axis].value_or(guess) * source.placement.steps[axis];
    source.units.stated[axis] = description.units[axis].value_or(1);
  }
  if (!missing.empty()) {
    source.spacing_notice = text("states no spacing along ", joined(missing, " and "), ", so ",
                                 guess, " mm is assumed; set it with --spacing X Y Z");
  }
  source.is_placed = false;
  source.notices.insert(source.notices.end(), description.notices.begin(),
                        description.notices.end());
}

Source read_tiff(const fs::path& path, const ReadOptions& options) {
  const TiffFile file(path);
  const Page page = file.page();
  const int pages = count_pages(path);
  const TiffDescription stack = describe_stack(file, pages, options);
  Source source;
  source.files = {path};
  source.format = stack.format;
  set_spacing(file, stack, source);
  source.placement.size = {page.width, page.height, stack.slices};
  source.volumes = to_count(1.0 * stack.pages / stack.slices * page.samples, "number of volumes");
  if (pages == 1 && stack.pages > 1 && stack.format == "TIFF") {
    attach_behind_one_page(file, stack, source);
    return source;
  }
  require(pages == stack.pages || !stack.planes.empty(),
          pages < stack.pages ? "is truncated: it holds " : "holds ", pages,
          " pages, but its description claims ", stack.pages, "; copy or export it again");
  attach_pages(stack, source);
  return source;
}

}  // namespace orisco::io
