#include "base/plugin.h"

#include <gdcmBitmap.h>
#include <gdcmSequenceOfFragments.h>

#include "io/dicom/codecs.h"
#include "io/dicom/gdcm/header.h"

namespace orisco::io {
namespace {

bool decompress(const DicomFile& dicom, const std::string& code, int bits, std::string& pixels) {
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
  bitmap.SetPixelFormat(
      gdcm::PixelFormat(1, narrow(8 * dicom.type.bytes), narrow(bits), narrow(bits - 1),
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

}  // namespace
}  // namespace orisco::io

const void* orisco_plugin() {
  using namespace orisco::io;
  static constexpr DicomCodecs codecs{describe_header, decompress};
  return &codecs;
}
