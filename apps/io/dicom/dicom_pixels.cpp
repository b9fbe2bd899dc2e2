#include "base/words.h"
#include "io/dicom/codecs.h"
#include "io/dicom/codestream.h"
#include "io/dicom/dicom_file.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

/// The compressed bytes of a frame, which may be spread over several fragments.
std::string code_of(const DicomFile& dicom, const File& file, std::size_t frame) {
  const auto& fragments = dicom.layout.pixels;
  if (fragments.size() == dicom.frames.size()) {
    return file.peek(fragments[frame].offset, fragments[frame].size);
  }
  std::string code;
  std::size_t started = 0;
  for (const Span& fragment : fragments) {
    const std::string mark = file.peek(fragment.offset, 3);
    const bool starts = mark == "\xFF\xD8\xFF" || mark == "\xFF\x4F\xFF";
    started += started == 0 || (starts && dicom.frames.size() > 1) ? 1 : 0;
    if (started == frame + 1) {
      code += file.peek(fragment.offset, fragment.size);
    } else if (started > frame + 1) {
      break;
    }
  }
  return code;
}

[[noreturn]] void fail_to_decode(const DicomFile& dicom, const File& file) {
  file.fail(text("has pixels that cannot be decoded (transfer syntax ",
                 one_line(dicom.layout.syntax), "); export it uncompressed"));
}

/// The bits of a coded pixel. Fails unless the code holds what the header describes.
int coded_bits(const DicomFile& dicom, const std::string& code, const File& file) {
  const int allocated = static_cast<int>(8 * dicom.type.bytes);
  if (dicom.layout.syntax == "1.2.840.10008.1.2.5") {
    if (!run_lengths_fit(code, dicom.type.bytes, std::size_t{1} * dicom.columns * dicom.rows)) {
      file.fail("has a frame whose size differs from its header's, or is damaged; export it again");
    }
    return allocated;
  }
  const auto coded = coded_picture(code);
  if (!coded) {
    fail_to_decode(dicom, file);
  }
  if (coded->columns != dicom.columns || coded->rows != dicom.rows || coded->components != 1 ||
      coded->bits > allocated || 2 * coded->bits <= (allocated == 8 ? 0 : allocated)) {
    file.fail(text("has a frame of ", coded->columns, " x ", coded->rows, " x ", coded->components,
                   " samples of ", coded->bits, " bits, but its header says ", dicom.columns, " x ",
                   dicom.rows, " x 1 of ", dicom.bits_stored, "; export it again"));
  }
  return coded->bits;
}

/// The other bits may hold an overlay, or lack the sign. Returns whether they were unused.
template <typename Unsigned>
bool keep_bits_of(const SampleType& type, int bits, int shift, std::string& pixels) {
  const std::uint64_t mask = (std::uint64_t{1} << bits) - 1;
  const std::uint64_t sign = type.kind == SampleType::Kind::signed_integer ? mask / 2 + 1 : 0;
  bool unused = true;
  for (char* pixel = pixels.data(); pixel != pixels.data() + pixels.size();
       pixel += sizeof(Unsigned)) {
    const auto stored = load<Unsigned>(pixel);
    const auto value = static_cast<Unsigned>((((stored >> shift) & mask) ^ sign) - sign);
    unused &= stored == value || std::uint64_t{stored} >> shift <= mask;
    std::memcpy(pixel, &value, sizeof(value));
  }
  return unused;
}

bool keep_bits(const SampleType& type, int bits, int shift, std::string& pixels) {
  if (bits >= static_cast<int>(8 * type.bytes)) {
    return true;
  }
  if (type.bytes == 1) {
    return keep_bits_of<std::uint8_t>(type, bits, shift, pixels);
  }
  return type.bytes == 2 ? keep_bits_of<std::uint16_t>(type, bits, shift, pixels)
                         : keep_bits_of<std::uint32_t>(type, bits, shift, pixels);
}

}  // namespace

std::string decode_frame(const DicomFile& file, std::size_t frame) {
  const File bytes = open_dicom(file.path);
  const std::size_t sample = file.type.bytes;
  const std::size_t size = sample * file.columns * file.rows;
  const int shift = file.high_bit + 1 - file.bits_stored;
  if (!file.layout.compressed) {
    std::string pixels(size, '\0');
    bytes.read(file.layout.pixels[0].offset + frame * size, pixels.data(), size);
    for (std::size_t i = 0; file.layout.big_endian && i < size; i += sample) {
      std::reverse(&pixels[i], &pixels[i] + sample);
    }
    keep_bits(file.type, file.bits_stored, shift, pixels);
    return pixels;
  }
  const std::string code = code_of(file, bytes, frame);
  const int bits = coded_bits(file, code, bytes);
  std::string pixels(size, '\0');
  if (!dicom_codecs().decompress(file, code, bits, pixels)) {
    fail_to_decode(file, bytes);
  }
  // A compressed frame holds no overlay.
  if (!keep_bits(file.type, std::min(bits, file.bits_stored), bits > file.high_bit ? shift : 0,
                 pixels)) {
    bytes.fail(text("has a frame with values of more than the ", file.bits_stored,
                    " bits that its header says; export it again"));
  }
  return pixels;
}

}  // namespace orisco::io
