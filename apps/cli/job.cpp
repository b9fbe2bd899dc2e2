#include "cli/job.h"

#include <boost/algorithm/string/predicate.hpp>
#include <malloc.h>

#include "base/memory.h"
#include "io/errors.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/values_simd.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/advice.h"
#include "render/toolkit.h"

namespace orisco::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t megabyte = 1U << 20U;
/// Of a budget, files may keep a third of what exceeds this; the rest is for computing.
constexpr std::size_t for_computing_alone = 1024 * megabyte;

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code missing;
  return fs::equivalent(a, b, missing) || fs::weakly_canonical(fs::absolute(a), missing) ==
                                              fs::weakly_canonical(fs::absolute(b), missing);
}

}  // namespace

Job::Job(const Command& command, Arguments arguments, Console& console, bool may_replace_inputs)
    : command_(command),
      arguments_(std::move(arguments)),
      console_(console),
      may_replace_inputs_(may_replace_inputs),
      threads_(engine::thread_count({arguments_.integer("threads").value_or(0)})),
      budget_(arguments_.has("memory") ? parse_size(*arguments_.text("memory"))
                                       : available_memory() / 10 * 8) {
  std::vector<fs::path> inputs;
  for (const Option& option : command.options) {
    if (!arguments_.has(option.name)) {
      continue;
    }
    const fs::path path = arguments_.path(option.name);
    if (option.type == Option::Type::input || option.name == "model") {
      inputs.push_back(path);
    } else if (option.type == Option::Type::output) {
      for (const fs::path& file : io::files_written(path)) {
        require(std::ranges::none_of(outputs_, [&](const auto& o) { return same_file(o, file); }),
                file.string(), " is named for two outputs");
        outputs_.push_back(file);
      }
    }
  }
  refuse_clashes(inputs);
}

void Job::refuse_clashes(const std::vector<fs::path>& inputs) const {
  for (const fs::path& output : outputs_) {
    if (!may_replace_inputs_ && fs::exists(output) &&
        std::ranges::any_of(inputs, [&](const fs::path& in) { return same_file(in, output); })) {
      throw io::OutputError(output.string() + " is also an input; give the output another name");
    }
  }
}

std::size_t Job::holding() const {
  constexpr std::size_t most_holders = 6;
  // Each further example brings a scan, its labels and perhaps a mask.
  const std::size_t holders = most_holders + 2 * arguments_.texts("example").size();
  return (std::max(budget_, for_computing_alone) - for_computing_alone) / 3 / holders;
}

io::ReadOptions Job::read_options() const {
  io::ReadOptions options{.volume = arguments_.integer("volume"),
                          .series = arguments_.text("series"),
                          .memory = holding(),
                          .notice = [this](const std::string& line) { console_.warn(line); },
                          .verbose = arguments_.has("verbose")};
  if (const auto spacing = lengths(arguments_, "spacing", 3); !spacing.empty()) {
    std::ranges::for_each(spacing, [](double step) { require_positive("spacing", step); });
    options.spacing = {spacing[0], spacing[1], spacing[2]};
  }
  return options;
}

const io::Input& Job::keep(io::Input input) {
  refuse_clashes(input.files);
  return inputs_.emplace_back(std::move(input));
}

const io::Input& Job::open_volumes(const fs::path& path) {
  return keep(io::open_volumes(path, read_options()));
}

Scan Job::open_scan() {
  return open_scan(arguments_.path("IN"), arguments_.text("mask")).scan;
}

Job::Opened Job::open_scan(const fs::path& path, const std::optional<std::string>& mask) {
  const io::Input& opened = keep(io::open_scan(path, read_options()));
  warn_of_unusable_voxels(opened.volumes[0], path);
  if (!mask) {
    return {opened.volumes[0], opened};
  }
  const Scan inside = open_labels(*mask, opened);
  warn_of_mask(inside, *mask);
  return {masked(opened.volumes[0], inside), opened};
}

Scan Job::open_labels(const fs::path& path, const io::Input& scan, bool two_classes) {
  return keep(io::open_mask(path, scan, read_options(), two_classes)).volumes[0];
}

void Job::warn_of_unusable_voxels(const Scan& scan, const fs::path& path) const {
  std::ptrdiff_t unusable = 0;
  engine::for_each_plane(scan, [&](View<const float> plane) {
    unusable += plane.box.count() - engine::simd::count_finite({plane.begin(), plane.end()});
  });
  if (unusable > 0) {
    console_.warn(
        text(path.string(), " has ", unusable,
             " voxels that are NaN, infinite or padding; they count as outside the mask"));
  }
}

void Job::warn_of_mask(const Scan& mask, const fs::path& path) const {
  const vessel::MaskShape shape = vessel::shape_of_mask(mask);
  if (shape == vessel::MaskShape::empty) {
    console_.warn(path.string() + " is empty, so nothing is left of the scan");
  } else if (shape == vessel::MaskShape::tubes && !arguments_.has("from-mask")) {
    console_.warn(
        path.string() +
        " looks like the vessels themselves, which leaves no background to find them "
        "against; --mask is for an organ, and centerlines --from-mask traces a vessel mask");
  }
}

LengthFormat Job::length_format() const {
  return {
      std::min(finest_unit(arguments_, "spacing"), inputs_.empty() ? 1 : input().units.finest())};
}

io::OutputHeader Job::header(io::OutputHeader::Kind kind) const {
  io::OutputHeader header{
      .grid = {}, .kind = kind, .comment = "orisco " ORISCO_VERSION " " + command_.name};
  if (!inputs_.empty()) {
    header.grid = input().volumes[0].grid;
    header.geometry = input().geometry;
    header.units = input().units;
  }
  if (arguments_.has("spacing")) {
    header.units.stated.fill(finest_unit(arguments_, "spacing"));
  }
  return header;
}

io::ImageWriter* Job::open_image(const std::string& option, const io::OutputHeader& header) {
  if (!arguments_.has(option)) {
    return nullptr;
  }
  Image& image = images_.emplace_back();
  image.path = arguments_.path(option);
  image.header = header;
  io::ImageWriter& writer = open(image);
  if (const std::string notice = io::overlay_notice(image.path, header); !notice.empty()) {
    console_.warn(image.path.string() + " " + notice);
  }
  return &writer;
}

io::ImageWriter& Job::open(Image& image) const {
  return image.writer.emplace(image.path, image.header, holding(), threads_);
}

io::PendingFile* Job::open_file(const std::string& option, const std::string& ending) {
  if (!arguments_.has(option)) {
    return nullptr;
  }
  const std::string name = *arguments_.text(option);
  require(boost::iends_with(name, ending), name, " must end in ", ending);
  return &files_.emplace_back(name);
}

io::PendingFile* Job::open_drawing(const std::string& option, const std::string& ending) {
  if (arguments_.has(option)) {
    render::toolkit();
  }
  return open_file(option, ending);
}

io::PendingFile& Job::open_file_at(const fs::path& path) {
  outputs_.push_back(path);
  for (const io::Input& opened : inputs_) {
    refuse_clashes(opened.files);
  }
  return files_.emplace_back(path);
}

Execution Job::execution(double from, double to, std::size_t reserved) {
  Execution whole{.threads = threads_,
                  .progress = [this](double share) { console_.progress(share); }};
  // Code yet to be paged in, stacks, tables, and what the allocator holds back.
  const std::size_t margin = (16 + 2 * std::size_t(threads_)) * megabyte;
  malloc_trim(0);
  overhead_ = resident_memory() + margin + reserved;
  for (const Image& image : images_) {
    overhead_ += image.writer->bytes();
  }
  whole.memory = budget_ > overhead_ ? budget_ - overhead_ : 1;
  return engine::part_of(whole, from, to);
}

void Job::chose(const NamedValues& options) {
  console_.chose(options);
  for (Image& image : images_) {
    image.header.comment += text(" ", as_command_line(options));
    open(image);
  }
}

void Job::run(const std::function<std::list<io::PendingFile>()>& companions) {
  try {
    command_.run(*this);
  } catch (const MemoryShortage& shortage) {
    // How much of the program is resident at its start depends on the cache of files.
    constexpr std::size_t run_to_run = 8 * megabyte;
    std::size_t least = shortage.least() + overhead_ + run_to_run;
    least += (std::max(least, for_computing_alone) - for_computing_alone) / 2;
    throw std::invalid_argument(text(format_size(budget_),
                                     " of memory is too little; this needs at least --memory ",
                                     format_size(least), advice_));
  } catch (const io::NoRoom& error) {
    throw io::OutputError(error.what() + advice_);
  }
  std::vector<io::PendingFile*> finished;
  for (Image& image : images_) {
    std::ranges::copy(image.writer->finish(), std::back_inserter(finished));
  }
  if (companions) {
    files_.splice(files_.end(), companions());
  }
  for (io::PendingFile& file : files_) {
    finished.push_back(&file);
  }
  io::PendingFile::commit_together(finished);
  for (const fs::path& output : outputs_) {
    console_.say("wrote " + output.string());
  }
}

}  // namespace orisco::cli
