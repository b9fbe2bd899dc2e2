#include <gdcmBitmap.h>
#include <gdcmSequenceOfFragments.h>

#include "io/dicom_file.h"
#include "io/words.h"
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

bool decompress(const DicomFile& dicom, const std::string& code, std::string& pixels) {
  const auto syntax = gdcm::TransferSyntax::GetTSType(dicom.layout.syntax.c_str());
  if (syntax == gdcm::TransferSyntax::TS_END || code.empty()) {
    return false;
  }
  gdcm::Fragment fragment;
  fragment.SetByteValue(code.data(), static_cast<std::uint32_t>(code.size()));
  const gdcm::SmartPointer<gdcm::SequenceOfFragments> fragments = new gdcm::SequenceOfFragments;
  fragments->AddFragment(fragment);
  gdcm::Bitmap bitmap;
  bitmap.GetDataElement().SetTag({0x7FE0, 0x0010});
  bitmap.GetDataElement().SetValue(*fragments);
  bitmap.SetNumberOfDimensions(2);
  bitmap.SetColumns(dicom.columns);
  bitmap.SetRows(dicom.rows);
  const auto narrow = [](auto value) { return static_cast<unsigned short>(value); };
  bitmap.SetPixelFormat(gdcm::PixelFormat(
      1, narrow(8 * dicom.type.bytes), narrow(dicom.bits_stored), narrow(dicom.high_bit),
      dicom.type.kind == SampleType::Kind::signed_integer ? 1 : 0));
  bitmap.SetPhotometricInterpretation(gdcm::PhotometricInterpretation::MONOCHROME2);
  bitmap.SetTransferSyntax(syntax);
  try {
    // Decoding corrects the bitmap's description to what the code holds.
    return bitmap.GetBuffer(pixels.data()) && bitmap.GetBufferLength() == pixels.size();
  } catch (const std::exception&) {
    return false;
  }
}

/// The other bits may hold an overlay, or lack the sign.
template <typename Unsigned>
void keep_stored_bits(const DicomFile& dicom, std::string& pixels) {
  const std::uint64_t mask = (std::uint64_t{1} << dicom.bits_stored) - 1;
  const std::uint64_t sign = dicom.type.kind == SampleType::Kind::signed_integer ? mask / 2 + 1 : 0;
  const int shift = dicom.high_bit + 1 - dicom.bits_stored;
  for (char* pixel = pixels.data(); pixel != pixels.data() + pixels.size();
       pixel += sizeof(Unsigned)) {
    const auto value =
        static_cast<Unsigned>((((load<Unsigned>(pixel) >> shift) & mask) ^ sign) - sign);
    std::memcpy(pixel, &value, sizeof(value));
  }
}

}  // namespace

std::string decode_frame(const DicomFile& file, std::size_t frame) {
  const File bytes = File::open(file.path);
  const std::size_t sample = file.type.bytes;
  std::string pixels(sample * file.columns * file.rows, '\0');
  if (!file.layout.compressed) {
    bytes.read(file.layout.pixels[0].offset + frame * pixels.size(), pixels.data(), pixels.size());
    for (std::size_t i = 0; file.layout.big_endian && i < pixels.size(); i += sample) {
      std::reverse(&pixels[i], &pixels[i] + sample);
    }
  } else if (!decompress(file, code_of(file, bytes, frame), pixels)) {
    bytes.fail(text("has pixels that cannot be decoded (transfer syntax ",
                    one_line(file.layout.syntax), "); export it uncompressed"));
  }
  if (file.bits_stored < static_cast<int>(8 * sample)) {
    if (sample == 1) {
      keep_stored_bits<std::uint8_t>(file, pixels);
    } else if (sample == 2) {
      keep_stored_bits<std::uint16_t>(file, pixels);
    } else {
      keep_stored_bits<std::uint32_t>(file, pixels);
    }
  }
  return pixels;
}

}  // namespace orisco::io
