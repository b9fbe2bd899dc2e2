#include "io/dicom/dicom_layout.h"

#include <cstdint>

#include "base/words.h"
#include "io/errors.h"
#include "io/image/samples.h"
#include "io/system/gzip.h"

namespace orisco::io {
namespace {

constexpr std::uint32_t undefined_length = 0xFFFFFFFF;
constexpr std::uint32_t item = 0xFFFEE000;
constexpr std::uint32_t item_end = 0xFFFEE00D;
constexpr std::uint32_t sequence_end = 0xFFFEE0DD;

struct Element {
  std::uint32_t tag;
  std::uint32_t length;
  std::size_t offset;
};

class Walker {
 public:
  Walker(const File& file, std::size_t offset) : file_(file), size_(file.size()), offset_(offset) {}

  bool big_endian = false;

  std::size_t offset() const { return offset_; }
  bool at_end() const { return offset_ == size_; }
  std::uint16_t group() { return load<std::uint16_t>(look(2), big_endian); }

  /// Whether the next element spells its type, if the transfer syntax is not to be trusted.
  bool spells_type() {
    const char* type = look(6) + 4;
    return std::all_of(type, type + 2, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
  }

  /// Passes an element. If its length is undefined, stops at its content.
  Element next(bool typed) {
    const char* bytes = look(8);
    Element element{
        static_cast<std::uint32_t>(group()) << 16U | load<std::uint16_t>(bytes + 2, big_endian),
        load<std::uint32_t>(bytes + 4, big_endian), offset_ + 8};
    if (typed && group() != 0xFFFE && spells_type()) {
      constexpr std::string_view long_types = "OB OD OF OL OV OW SQ SV UC UN UR UT UV";
      if (long_types.find(std::string_view(bytes + 4, 2)) == std::string_view::npos) {
        element.length = load<std::uint16_t>(bytes + 6, big_endian);
      } else {
        element.length = load<std::uint32_t>(look(12) + 8, big_endian);
        element.offset += 4;
      }
    }
    offset_ = element.offset + (element.length == undefined_length ? 0 : element.length);
    if (offset_ > size_) {
      fail();
    }
    return element;
  }

  /// Passes the content of an element of undefined length.
  void leave(bool typed) {
    // The content of an element of unknown type is untyped, whatever surrounds it.
    std::vector<bool> levels{typed};
    for (bool first = false; !levels.empty();) {
      if (first) {
        levels.back() = levels.back() && (group() == 0xFFFE || spells_type());
      }
      const Element element = next(levels.back());
      first = element.tag == item && element.length == undefined_length;
      if (element.tag == item_end || element.tag == sequence_end) {
        levels.pop_back();
      } else if (element.length == undefined_length) {
        levels.push_back(levels.back());
      }
      if (levels.size() > 256) {
        fail();
      }
    }
  }

  [[noreturn]] void fail() const {
    file_.fail("is truncated or damaged DICOM; copy or export it again");
  }

 private:
  const char* look(std::size_t count) {
    if (offset_ + count > size_) {
      fail();
    }
    if (offset_ + count > window_offset_ + window_.size()) {
      window_offset_ = offset_;
      window_ = file_.peek(offset_, 4096);
    }
    return window_.data() + (offset_ - window_offset_);
  }

  const File& file_;
  std::size_t size_;
  std::size_t offset_;
  std::string window_;
  std::size_t window_offset_ = 0;
};

std::vector<Span> fragments(Walker& walker) {
  std::vector<Span> spans;
  // The first item is the table of offsets, which is often empty.
  walker.next(false);
  for (Element element = walker.next(false); element.tag != sequence_end;
       element = walker.next(false)) {
    if (element.tag != item || element.length == undefined_length) {
      walker.fail();
    }
    spans.push_back({element.offset, element.length});
  }
  if (spans.empty()) {
    walker.fail();
  }
  return spans;
}

std::optional<std::size_t> first_element(const File& file) {
  const std::string start = file.peek(0, 132);
  if (start.size() == 132 && start.ends_with("DICM")) {
    return 132;
  }
  // Old files have no preamble, and begin with an early element of group 2 or 8.
  const bool bare = start.size() == 132 && (start[0] == 2 || start[0] == 8) && start[1] == 0 &&
                    load<std::uint16_t>(&start[2]) <= 0x20;
  return bare ? std::optional<std::size_t>(0) : std::nullopt;
}

/// The elements of group 2, which describe the file.
struct FileMeta {
  explicit FileMeta(const File& file, Walker& walker) {
    while (walker.group() == 2) {
      const Element element = walker.next(true);
      const std::string value(trimmed(file.peek(element.offset, std::min(element.length, 64U))));
      if (element.tag == 0x00020010) {
        syntax = value;
        syntax_offset = element.offset;
      } else if (element.tag == 0x00020002) {
        storage_class = value;
      }
    }
  }

  /// Indexes, waveforms, presentation states, reports, documents, and the plans of radiotherapy.
  bool holds_no_image() const {
    return storage_class == "1.2.840.10008.1.3.10" ||
           std::ranges::any_of(std::array{"9.", "11.", "88.", "104.", "481.3.", "481.5."},
                               [&](const char* kind) {
                                 return (storage_class + '.')
                                     .starts_with(std::string("1.2.840.10008.5.1.4.1.1.") + kind);
                               });
  }

  std::string syntax;
  std::size_t syntax_offset = 0;
  std::string storage_class;
};

std::optional<DicomLayout> walk(const File& file, std::size_t first) {
  Walker walker(file, first);
  const FileMeta meta(file, walker);
  if (meta.holds_no_image()) {
    return std::nullopt;
  }
  DicomLayout layout;
  layout.syntax = meta.syntax;
  walker.big_endian = layout.big_endian = layout.syntax == "1.2.840.10008.1.2.2";
  const bool typed = walker.spells_type();
  bool image = false;
  while (!walker.at_end()) {
    layout.header_size = walker.offset();
    const Element element = walker.next(typed);
    layout.real = element.tag == 0x7FE00008 || element.tag == 0x7FE00009;
    if (layout.real || element.tag == 0x7FE00010) {
      layout.compressed = element.length == undefined_length;
      layout.pixels = layout.compressed ? fragments(walker)
                                        : std::vector<Span>{{element.offset, element.length}};
      return layout;
    }
    // Only images state the bits of a pixel.
    image = image || element.tag == 0x00280100;
    if (element.length == undefined_length) {
      walker.leave(typed);
    }
  }
  if (image) {
    walker.fail();
  }
  return layout;
}

/// Without a preamble, the first bytes prove little.
bool is_surely_dicom(const File& file, std::size_t first) {
  return first > 0 || file.peek(0, 2048).find("1.2.840.10008") != std::string::npos;
}

}  // namespace

bool is_dicom(const File& file) {
  const auto first = first_element(file);
  if (!first || is_surely_dicom(file, *first)) {
    return first.has_value();
  }
  const auto layout = dicom_layout(file);
  return layout && !layout->pixels.empty();
}

File open_dicom(const std::filesystem::path& path) {
  File file = File::open(path);
  if (first_element(file).value_or(0) == 0) {
    return file;
  }
  Walker walker(file, 132);
  const FileMeta meta(file, walker);
  if (meta.syntax != "1.2.840.10008.1.2.1.99" || meta.holds_no_image()) {
    return file;
  }
  File copy = File::temporary(0, Side::input).duplicate(path.string());
  // Without its ".99", the syntax is the plain one.
  copy.write(0, file.peek(0, walker.offset())
                    .replace(meta.syntax_offset + meta.syntax.size() - 3, 3, 3, '\0'));
  const auto stream = Stream::headless(std::move(file), walker.offset());
  std::string chunk(1U << 18U, '\0');
  while (const std::size_t count = stream->read_some(chunk.data(), chunk.size())) {
    copy.write(copy.size(), {chunk.data(), count});
  }
  return copy;
}

std::optional<DicomLayout> dicom_layout(const File& file) {
  const auto first = first_element(file);
  try {
    return first ? walk(file, *first) : std::nullopt;
  } catch (const InputError&) {
    if (is_surely_dicom(file, *first)) {
      throw;
    }
    return std::nullopt;
  }
}

}  // namespace orisco::io
