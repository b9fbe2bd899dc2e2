#pragma once

#include <list>

#include "cli/common_options.h"
#include "cli/console.h"
#include "cli/lengths.h"
#include "io/input.h"
#include "io/output.h"
#include "io/system/pending_file.h"
#include "orisco/engine/execution.h"

namespace orisco::cli {

/// One run of a command: its arguments, its files, and its share of the machine.
/// Outputs are opened before the work starts, and get their names together at its end.
class Job {
 public:
  /// Throws unless all outputs have different names.
  Job(const Command& command, Arguments arguments, Console& console, bool may_replace_inputs);

  const Arguments& arguments() const { return arguments_; }
  Console& console() const { return console_; }

  /// The scan IN, without what --mask leaves out.
  Scan open_scan();
  /// A further scan, without what a mask leaves out.
  struct Opened {
    Scan scan;
    const io::Input& input;
  };
  Opened open_scan(const std::filesystem::path& path, const std::optional<std::string>& mask);
  /// An image of labels, on the grid of a scan; see io::open_mask.
  Scan open_labels(const std::filesystem::path& path, const io::Input& scan,
                   bool two_classes = false);
  /// All volumes of a file, which then counts as IN.
  const io::Input& open_volumes(const std::filesystem::path& path);
  /// IN, once it is open.
  const io::Input& input() const { return inputs_.front(); }
  /// For the unit of --spacing, or else of IN.
  LengthFormat length_format() const;

  /// An image on the grid of IN, with the program's version as its comment.
  io::OutputHeader header(io::OutputHeader::Kind kind = io::OutputHeader::Kind::values) const;
  /// The file that an output option names; null if it was not given.
  io::ImageWriter* open_image(const std::string& option, const io::OutputHeader& header);
  /// Its name must have the ending, if one is given.
  io::PendingFile* open_file(const std::string& option, const std::string& ending = "");
  /// The same for a picture or a surface. What makes those is loaded now, to count in the budget.
  io::PendingFile* open_drawing(const std::string& option, const std::string& ending = "");
  io::PendingFile& open_file_at(const std::filesystem::path& path);

  /// The threads, the memory that is left now less `reserved`, and the part of the progress bar.
  Execution execution(double from = 0, double to = 1, std::size_t reserved = 0);
  /// The bytes that one more file or buffer may keep in memory.
  std::size_t holding() const;

  /// Tells the user what was chosen for some options, and records it in the open images,
  /// to which nothing may have been written yet.
  void chose(const NamedValues& options);
  /// Adds to the message if memory or disk turn out too small.
  void explain_shortage(const std::string& advice) { advice_ = "; " + advice; }

  /// Runs the command and commits its outputs, with the files that `companions` then gives. Throws
  /// one line on failure.
  void run(const std::function<std::list<io::PendingFile>()>& companions = {});

 private:
  struct Image {
    std::filesystem::path path;
    io::OutputHeader header;
    std::optional<io::ImageWriter> writer;
  };

  io::ImageWriter& open(Image& image) const;
  io::ReadOptions read_options() const;
  const io::Input& keep(io::Input input);
  void refuse_clashes(const std::vector<std::filesystem::path>& inputs) const;
  void warn_of_unusable_voxels(const Scan& scan, const std::filesystem::path& path) const;
  void warn_of_mask(const Scan& mask, const std::filesystem::path& path) const;

  const Command& command_;
  Arguments arguments_;
  Console& console_;
  bool may_replace_inputs_;
  int threads_;
  std::size_t budget_;
  /// What the last execution could not have of the budget.
  std::size_t overhead_ = 0;
  std::string advice_;
  std::vector<std::filesystem::path> outputs_;
  std::list<io::Input> inputs_;
  std::list<Image> images_;
  std::list<io::PendingFile> files_;
};

}  // namespace orisco::cli
