#include <pugixml.hpp>
#include <tiffio.h>
#include <unistd.h>

#include "base/units.h"
#include "base/words.h"
#include "io/system/silence.h"
#include "io/tiff/tiff.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

std::string ome_description(const OutputHeader& header) {
  const auto set = [](pugi::xml_node node, const std::string& name, const auto& value) {
    node.append_attribute(name.c_str()) = text(value).c_str();
  };
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("OME");
  set(root, "xmlns", "http://www.openmicroscopy.org/Schemas/OME/2016-06");
  pugi::xml_node image = root.append_child("Image");
  set(image, "ID", "Image:0");
  image.append_child("Description").text() = one_line(header.comment, SIZE_MAX).c_str();
  pugi::xml_node pixels = image.append_child("Pixels");
  set(pixels, "ID", "Pixels:0");
  set(pixels, "DimensionOrder", "XYZCT");
  set(pixels, "Type", header.kind == OutputHeader::Kind::labels ? "uint8" : "float");
  // OME's own unit is the micrometre, whose sign a TIFF tag cannot hold.
  const bool in_microns = header.units.finest() <= micrometre;
  for (int axis = 0; axis < 3; ++axis) {
    const char letter = "XYZ"[axis];
    set(pixels, text("Size", letter), header.grid.size[axis]);
    set(pixels, text("PhysicalSize", letter),
        exact(decimal_product(header.grid.spacing[axis], in_microns ? 1 / micrometre : 1)));
    if (!in_microns) {
      set(pixels, text("PhysicalSize", letter, "Unit"), "mm");
    }
  }
  set(pixels, "SizeC", header.volume_count());
  set(pixels, "SizeT", 1);
  for (int volume = 0; volume < header.volume_count(); ++volume) {
    const pugi::xml_node channel = pixels.append_child("Channel");
    set(channel, "ID", text("Channel:0:", volume));
    set(channel, "SamplesPerPixel", 1);
  }
  pixels.append_child("TiffData");
  std::ostringstream xml;
  document.save(xml, "", pugi::format_raw);
  return xml.str();
}

/// Without "images", which would tell ImageJ that no directories lie between the pages. The unit
/// is that of the resolution.
std::string imagej_description(const OutputHeader& header) {
  return text("ImageJ=1.11a\nslices=", header.grid.size[2], "\nframes=", header.volume_count(),
              "\nunit=cm\nspacing=", exact(decimal_product(header.grid.spacing[2], 0.1)), '\n');
}

/// OME's readers take a page's first description, and ImageJ its last. libtiff writes no tag twice,
/// so ImageJ's goes out under the next number, which is then changed.
constexpr std::uint16_t stand_in_tag = TIFFTAG_IMAGEDESCRIPTION + 1;

void make_second_description(const File& file) {
  const auto number_at = [&]<typename T>(std::size_t offset, T value) {
    file.read(offset, reinterpret_cast<char*>(&value), sizeof value);
    return value;
  };
  constexpr std::size_t entry_bytes = 12;
  std::size_t entry = number_at(4, std::uint32_t{}) + sizeof(std::uint16_t);
  while (number_at(entry, std::uint16_t{}) != stand_in_tag) {
    entry += entry_bytes;
  }
  const std::uint16_t tag = TIFFTAG_IMAGEDESCRIPTION;
  file.write(entry, {reinterpret_cast<const char*>(&tag), sizeof tag});
}

void describe_page(TIFF* tiff, const OutputHeader& header, int rows) {
  const Grid& grid = header.grid;
  const bool is_labels = header.kind == OutputHeader::Kind::labels;
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, grid.size[0]);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, grid.size[1]);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, is_labels ? 8 : 32);
  TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, is_labels ? SAMPLEFORMAT_UINT : SAMPLEFORMAT_IEEEFP);
  TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 1);
  TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, rows);
  TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_CENTIMETER);
  TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 10 / grid.spacing[0]);
  TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 10 / grid.spacing[1]);
}

}  // namespace

void write_tiff(const OutputHeader& header, const Store& voxels, const File& file) {
  const Index3& size = header.grid.size;
  const std::size_t row = size[0] * header.sample_bytes();
  const std::size_t planes = std::size_t{1} * size[2] * header.volume_count();
  const int rows = static_cast<int>(std::clamp<std::size_t>((1U << 18U) / row, 1, size[1]));
  const std::string description = ome_description(header);
  // A directory and the table of its strips take less than this for each page.
  const std::size_t page_bytes = row * size[1] + 512 + 16 * std::size_t{1} * (size[1] / rows);
  const bool is_big = planes * page_bytes + description.size() > UINT32_MAX - 1024;

  const Silence silence(true);
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(
      TIFFFdOpen(dup(file.descriptor()), "", is_big ? "w8" : "w"), TIFFClose);
  const auto check = [&](bool succeeded) {
    if (!succeeded) {
      file.fail_to_write();
    }
  };
  check(tiff != nullptr);
  TIFFSetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, description.c_str());
  // ImageJ reads no BigTIFF, and leaves a file that is named as OME-TIFF to Bio-Formats.
  const bool for_imagej =
      !is_big && !has_ending(file.name(), ".ome.tif") && !has_ending(file.name(), ".ome.tiff");
  if (for_imagej) {
    TIFFSetField(tiff.get(), stand_in_tag, imagej_description(header).c_str());
  }
  std::string strip;
  for (std::size_t plane = 0; plane < planes; ++plane) {
    describe_page(tiff.get(), header, rows);
    for (int y = 0; y < size[1]; y += rows) {
      strip.resize(row * std::min(rows, size[1] - y));
      voxels.read((plane * size[1] + y) * row, strip.size(), strip.data());
      check(TIFFWriteRawStrip(tiff.get(), y / rows, strip.data(), std::ssize(strip)) >= 0);
    }
    check(TIFFWriteDirectory(tiff.get()) != 0);
  }
  tiff.reset();
  if (for_imagej) {
    make_second_description(file);
  }
}

}  // namespace orisco::io
