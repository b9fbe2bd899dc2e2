#include "io/dicom/codestream.h"

#include "io/image/samples.h"

namespace orisco::io {
namespace {

template <typename T>
T big_endian_at(std::string_view code, std::size_t offset) {
  return offset + sizeof(T) <= code.size() ? load<T>(&code[offset], true) : 0;
}

std::optional<CodedPicture> jpeg_picture(std::string_view code) {
  for (std::size_t at = 2; big_endian_at<std::uint8_t>(code, at) == 0xFF;) {
    const int marker = big_endian_at<std::uint8_t>(code, at + 1);
    // Among the starts of a frame lie the markers of two tables.
    if (marker == 0xF7 || (marker >= 0xC0 && marker <= 0xCF && marker != 0xC4 && marker != 0xCC)) {
      return CodedPicture{
          big_endian_at<std::uint16_t>(code, at + 7), big_endian_at<std::uint16_t>(code, at + 5),
          big_endian_at<std::uint8_t>(code, at + 9), big_endian_at<std::uint8_t>(code, at + 4)};
    }
    // The end of a SPIFF directory holds a second start of the image, within its length.
    at += marker == 0xFF ? 1 : 2 + big_endian_at<std::uint16_t>(code, at + 2);
  }
  return std::nullopt;
}

std::optional<CodedPicture> jpeg_2000_picture(std::string_view code) {
  // It may come in the boxes of a JP2 file.
  const std::size_t start = code.find("\xFF\x4F\xFF\x51");
  if (start == std::string_view::npos) {
    return std::nullopt;
  }
  code.remove_prefix(start);
  const auto extent = [&](int axis) -> std::int64_t {
    const std::int64_t step = std::max<int>(1, big_endian_at<std::uint8_t>(code, 43 + axis));
    return (std::int64_t{big_endian_at<std::uint32_t>(code, 8 + 4 * axis)} -
            big_endian_at<std::uint32_t>(code, 16 + 4 * axis)) /
           step;
  };
  return CodedPicture{extent(0), extent(1), big_endian_at<std::uint16_t>(code, 40),
                      (big_endian_at<std::uint8_t>(code, 42) & 0x7F) + 1};
}

/// Runs that are cut short, such as a byte of padding, give nothing.
std::size_t decoded_length(std::string_view runs) {
  std::size_t count = 0;
  while (runs.size() > 1) {
    const int mark = load<std::uint8_t>(runs.data());
    const std::size_t taken = mark < 128 ? mark + 2 : 1 + static_cast<int>(mark > 128);
    if (taken > runs.size()) {
      break;
    }
    count += mark < 128 ? mark + 1 : (257 - mark) % 129;
    runs.remove_prefix(taken);
  }
  return count;
}

}  // namespace

std::optional<CodedPicture> coded_picture(std::string_view code) {
  return code.starts_with("\xFF\xD8") ? jpeg_picture(code) : jpeg_2000_picture(code);
}

bool run_lengths_fit(std::string_view code, std::size_t sample_bytes, std::size_t pixels) {
  constexpr std::size_t table_bytes = 64;
  if (code.size() < table_bytes || load<std::uint32_t>(code.data()) != sample_bytes) {
    return false;
  }
  for (std::size_t i = 1; i <= sample_bytes; ++i) {
    const std::size_t begin = load<std::uint32_t>(&code[4 * i]);
    const std::size_t end = i < sample_bytes ? load<std::uint32_t>(&code[4 * i + 4]) : code.size();
    if (begin < table_bytes || begin > end || end > code.size()) {
      return false;
    }
    // Some encoders pad a segment to an even length.
    if (const std::size_t count = decoded_length(code.substr(begin, end - begin));
        count != pixels && count != pixels + 1) {
      return false;
    }
  }
  return true;
}

}  // namespace orisco::io
