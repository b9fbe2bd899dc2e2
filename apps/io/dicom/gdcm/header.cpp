#include "io/dicom/gdcm/header.h"

#include <gdcmReader.h>
#include <gdcmSequenceOfItems.h>

#include "base/words.h"
#include "io/dicom/gdcm/attributes.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

/// Calls the function with the data set of each item of a sequence.
template <typename Function>
void for_items(const gdcm::DataSet& set, std::uint32_t tag, const Function& function) {
  if (!set.FindDataElement(gdcm::Tag(tag))) {
    return;
  }
  const auto items = set.GetDataElement(gdcm::Tag(tag)).GetValueAsSQ();
  for (std::size_t i = 1; items && i <= items->GetNumberOfItems(); ++i) {
    function(items->GetItem(i).GetNestedDataSet());
  }
}

void add_groups(const gdcm::DataSet& groups, Attributes& attributes) {
  // Frame content, position, orientation, pixel measures and value transformation; then those with
  // traits: timing, echo, heart, breathing, diffusion, frame types, reconstruction and X-rays.
  for (const std::uint32_t tag :
       {0x00209111, 0x00209113, 0x00209116, 0x00289110, 0x00289145, 0x00189112, 0x00189114,
        0x00189118, 0x00209253, 0x00189117, 0x00189226, 0x00189329, 0x00189314, 0x00189325}) {
    for_items(groups, tag, [&](const gdcm::DataSet& group) {
      attributes.add(group);
      for_items(group, 0x00189076,
                [&](const gdcm::DataSet& gradient) { attributes.add(gradient); });
    });
  }
}

Scaling scaling_of(const Attributes& attributes, const SampleType& type) {
  Scaling scaling{attributes.decimal(0x00281053, "RescaleSlope", 1),
                  attributes.decimal(0x00281052, "RescaleIntercept", 0)};
  scaling.slope = scaling.slope == 0 ? 1 : scaling.slope;
  const auto stored = [&](int bits) -> double {
    return type.kind == SampleType::Kind::signed_integer ? static_cast<std::int16_t>(bits) : bits;
  };
  if (const int value = attributes.count(0x00280120, -1); value >= 0) {
    const double limit = stored(attributes.count(0x00280121, value));
    scaling.padding.push_back({std::min(stored(value), limit), std::max(stored(value), limit)});
  }
  if (attributes.words(0x00080060) == "CT" && scaling.slope > 0) {
    // Scanners also pad without saying so, or state the value in HU; always far below air.
    scaling.padding.push_back({-HUGE_VAL, (-2000 - scaling.intercept) / scaling.slope});
  }
  return scaling;
}

DicomFrame frame_of(const Attributes& attributes, const SampleType& type) {
  DicomFrame frame;
  if (const auto v = attributes.numbers(0x00200032, 3, "ImagePositionPatient"); !v.empty()) {
    frame.position = {v[0], v[1], v[2]};
  }
  if (const auto v = attributes.numbers(0x00200037, 6, "ImageOrientationPatient"); !v.empty()) {
    frame.axes = {normalized({v[0], v[1], v[2]}), normalized({v[3], v[4], v[5]})};
    require(length(cross(frame.axes[0], frame.axes[1])) > 0.1,
            "has a void ImageOrientationPatient; export it again");
  }
  if (const auto v = attributes.numbers(0x00280030, 2, "PixelSpacing"); !v.empty()) {
    // The distance between rows comes first.
    frame.spacing = {v[1], v[0]};
  }
  frame.thickness = attributes.hint(0x00180050);
  frame.step = std::abs(attributes.hint(0x00180088, frame.thickness));
  std::ranges::transform(traits, frame.traits.begin(),
                         [&](const Trait& trait) { return attributes.value_of(trait); });
  frame.scaling = scaling_of(attributes, type);
  frame.order = {
      attributes.hint(0x00200100, attributes.binary<std::uint32_t>(0x00209128).value_or(0)),
      attributes.hint(0x00180086), attributes.hint(0x00200012), attributes.hint(0x00200013)};
  return frame;
}

void describe_pixels(const Attributes& attributes, DicomFile& file) {
  using enum SampleType::Kind;
  file.rows = to_count(attributes.count(0x00280010), "Rows");
  file.columns = to_count(attributes.count(0x00280011), "Columns");
  const int bits = attributes.count(0x00280100);
  const auto integer = attributes.count(0x00280103) == 1 ? signed_integer : unsigned_integer;
  file.type = {file.layout.real ? real : integer, static_cast<std::size_t>(bits / 8)};
  file.bits_stored = file.layout.real ? bits : attributes.count(0x00280101, bits);
  file.high_bit = file.layout.real ? bits - 1 : attributes.count(0x00280102, file.bits_stored - 1);
  const bool usual =
      file.layout.real ? bits == 32 || bits == 64 : bits == 8 || bits == 16 || bits == 32;
  if (attributes.count(0x00280002, 1) != 1 || attributes.words(0x00280004) == "PALETTE COLOR") {
    file.obstacle = "is a DICOM picture in colour; give a series of grey values";
  } else if (!usual || file.bits_stored < 1 || file.high_bit >= bits ||
             file.high_bit + 1 < file.bits_stored) {
    file.obstacle = text("stores ", file.bits_stored, " of ", bits,
                         " bits, which is not supported; convert it to NIfTI");
  } else if (attributes.words(0x00080008).find("MOSAIC") != std::string_view::npos) {
    file.obstacle = "is a mosaic of slices; convert the series with dcm2niix";
  }
}

void describe(const gdcm::DataSet& set, std::size_t file_size, DicomFile& file) {
  Attributes attributes;
  attributes.add(set);
  file.instance_uid = attributes.words(0x00080018);
  file.series_uid = attributes.words(0x0020000E);
  file.series_number = one_line(attributes.words(0x00200011));
  file.description =
      trimmed(one_line(text(attributes.words(0x00080060), ' ', attributes.words(0x0008103E))));
  describe_pixels(attributes, file);
  for_items(set, 0x00283000, [&](const gdcm::DataSet& /*table*/) {
    file.obstacle = "scales its values by a table, which is not supported; convert it to NIfTI";
  });

  const std::size_t count =
      to_count(attributes.decimal(0x00280008, "NumberOfFrames", 1), "NumberOfFrames");
  const auto& pixels = file.layout.pixels;
  const std::size_t bytes = image_bytes({file.columns, file.rows, 1}, count, file.type.bytes);
  require(count <= 1U << 18U, "has ", count, " frames, more than the limit of ", 1U << 18U);
  require(count < file_size && (file.layout.compressed || bytes <= pixels[0].size),
          "is truncated: its header claims more pixels than it holds; export it again");
  for_items(set, 0x52009229, [&](const gdcm::DataSet& shared) { add_groups(shared, attributes); });
  for_items(set, 0x52009230, [&](const gdcm::DataSet& groups) {
    Attributes own = attributes;
    add_groups(groups, own);
    file.frames.push_back(frame_of(own, file.type));
  });
  if (file.frames.empty()) {
    DicomFrame frame = frame_of(attributes, file.type);
    if (count > 1) {
      // The one position of such a file does not say where its other frames lie.
      frame.position.reset();
    }
    file.frames.assign(count, frame);
  }
  require(file.frames.size() == count, "describes ", file.frames.size(), " of its ", count,
          " frames; export it again");
}

}  // namespace

void describe_header(std::string header, std::size_t file_size, DicomFile& file) {
  std::istringstream stream(std::move(header));
  gdcm::Reader reader;
  reader.SetStream(stream);
  if (!reader.Read()) {
    throw std::runtime_error("GDCM cannot read the header");
  }
  describe(reader.GetFile().GetDataSet(), file_size, file);
}

}  // namespace orisco::io
