#include <fstream>
#include <iostream>

#include <itkBMPImageIOFactory.h>
#include <itkBioRadImageIOFactory.h>
#include <itkBruker2dseqImageIOFactory.h>
#include <itkGE4ImageIOFactory.h>
#include <itkGE5ImageIOFactory.h>
#include <itkGiplImageIOFactory.h>
#include <itkHDF5ImageIOFactory.h>
#include <itkImageIOFactory.h>
#include <itkJPEGImageIOFactory.h>
#include <itkMINCImageIOFactory.h>
#include <itkMRCImageIOFactory.h>
#include <itkMetaImageIOFactory.h>
#include <itkNrrdImageIOFactory.h>
#include <itkStimulateImageIOFactory.h>
#include <itkVTKImageIOFactory.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/words.h"
#include "io/itk/converter.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

using Reader = itk::ImageIOBase::Pointer;

class UnknownFormat : public std::exception {};

template <typename... Factories>
void register_factories() {
  (Factories::RegisterOneFactory(), ...);
}

Reader open_reader(const std::string& name) {
  Reader reader = itk::ImageIOFactory::CreateImageIO(name.c_str(), itk::IOFileModeEnum::ReadMode);
  if (!reader) {
    throw UnknownFormat();
  }
  reader->SetFileName(name);
  reader->ReadImageInformation();
  return reader;
}

SampleType sample_type(const itk::ImageIOBase& reader) {
  using enum SampleType::Kind;
  const std::string name = itk::ImageIOBase::GetComponentTypeAsString(reader.GetComponentType());
  const auto integer = name.starts_with("unsigned") ? unsigned_integer : signed_integer;
  const std::size_t bytes = reader.GetComponentSize();
  require(bytes <= sizeof(double), "its samples have ", bytes, " bytes");
  return {name == "float" || name == "double" ? real : integer, bytes};
}

Converted describe(const itk::ImageIOBase& reader) {
  Converted header{.components = to_count(reader.GetNumberOfComponents(), "components"),
                   .type = sample_type(reader)};
  const unsigned int rank = reader.GetNumberOfDimensions();
  std::vector<double> origin(3);
  for (unsigned int axis = 0; axis < rank; ++axis) {
    const auto extent = static_cast<double>(reader.GetDimensions(axis));
    if (axis >= 3) {
      header.volumes = to_count(header.volumes * extent, "number of volumes");
      continue;
    }
    header.size[axis] = to_count(extent, "size");
    std::vector<double> direction = reader.GetDirection(axis);
    direction.resize(3);
    header.steps[axis] =
        reader.GetSpacing(axis) * Vector3{direction[0], direction[1], direction[2]};
    origin[axis] = reader.GetOrigin(axis);
  }
  header.origin = {origin[0], origin[1], origin[2]};
  const std::string name = reader.GetNameOfClass();
  name.substr(0, name.find("ImageIO")).copy(header.format.data(), header.format.size() - 1);
  return header;
}

/// Some readers leave the rest of their buffer as it was if the file ends early, and say nothing.
std::string read_region(itk::ImageIOBase& reader, const itk::ImageIORegion& region) {
  const double bytes = 1.0 * static_cast<double>(region.GetNumberOfPixels()) *
                       reader.GetComponentSize() * reader.GetNumberOfComponents();
  require(bytes < static_cast<double>(available_memory()), "it claims ", bytes,
          " bytes, more than the memory");
  reader.SetIORegion(region);
  std::string buffer;
  for (const char filling : {'\xA5', '\x5A'}) {
    buffer.assign(static_cast<std::size_t>(bytes), filling);
    reader.Read(buffer.data());
    if (buffer.back() != filling) {
      return buffer;
    }
  }
  throw std::invalid_argument("it holds fewer voxels than it claims");
}

itk::ImageIORegion whole_region(const itk::ImageIOBase& reader) {
  itk::ImageIORegion region(reader.GetNumberOfDimensions());
  for (unsigned int axis = 0; axis < reader.GetNumberOfDimensions(); ++axis) {
    region.SetSize(axis, reader.GetDimensions(axis));
  }
  return region;
}

void emit(FILE* output, const void* bytes, std::size_t count) {
  require(std::fwrite(bytes, 1, count, output) == count && std::fflush(output) == 0,
          "TMPDIR has no room for its voxels");
}

void convert_volume(const std::string& name, FILE* output) {
  const Reader reader = open_reader(name);
  const Converted header = describe(*reader);
  const double claimed =
      1.0 * header.size[0] * header.size[1] * header.size[2] * header.components * header.volumes;
  require(claimed < 0x1p48, "it claims ", claimed, " voxels");
  emit(output, &header, sizeof(header));
  itk::ImageIORegion region = whole_region(*reader);
  const unsigned int last = region.GetImageDimension() - 1;
  const std::size_t extent = region.GetSize(last);
  // MetaIO says that it streams text too, but does not.
  const bool streams = reader->CanStreamRead() && std::string_view(header.format.data()) != "Meta";
  constexpr std::size_t slab_bytes = 16U << 20U;
  const std::size_t step =
      streams ? slab_bytes * extent / reader->GetImageSizeInBytes() + 1 : extent;
  reader->SetUseStreamedReading(streams);
  for (std::size_t first = 0; first < extent; first += step) {
    region.SetIndex(last, static_cast<itk::IndexValueType>(first));
    region.SetSize(last, std::min(step, extent - first));
    const std::string slab = read_region(*reader, region);
    emit(output, slab.data(), slab.size());
  }
}

/// The first component of each pixel, if its colours are all alike.
std::optional<std::string> grey_of(const std::string& pixels, const Converted& form) {
  std::string grey;
  for (std::size_t i = 0; i < pixels.size(); i += form.components) {
    if (form.type.bytes > 1 || form.components < 3 || pixels[i] != pixels[i + 1] ||
        pixels[i] != pixels[i + 2]) {
      return std::nullopt;
    }
    grey += pixels[i];
  }
  return grey;
}

void convert_pictures(const std::string& list, FILE* output) {
  std::vector<std::string> names;
  std::ifstream file(list);
  for (std::string name; std::getline(file, name, '\0');) {
    names.push_back(name);
  }
  const Converted form = describe(*open_reader(names.at(0)));
  const auto read = [&](const std::string& name) {
    const Reader reader = open_reader(name);
    const Converted own = describe(*reader);
    require(own.size == form.size && own.type == form.type && own.components == form.components,
            "the size or type of ", name, " differs from the first slice's");
    return read_region(*reader, whole_region(*reader));
  };
  const bool is_grey = std::ranges::all_of(
      names, [&](const auto& name) { return grey_of(read(name), form).has_value(); });
  const Converted header{.size = {form.size[0], form.size[1], static_cast<int>(names.size())},
                         .components = is_grey ? 1 : form.components,
                         .type = form.type,
                         .format = form.format};
  emit(output, &header, sizeof(header));
  for (const std::string& name : names) {
    const std::string pixels = is_grey ? grey_of(read(name), form).value() : read(name);
    emit(output, pixels.data(), pixels.size());
  }
}

/// ITK's messages start with a class and an address.
std::string cause_in(const itk::ExceptionObject& error) {
  const std::string_view description = error.GetDescription();
  const std::size_t start = description.find("): ");
  return one_line(description.substr(start == std::string_view::npos ? 0 : start + 3));
}

}  // namespace
}  // namespace orisco::io

int main(int argc, char** argv) try {
  using namespace orisco::io;
  orisco::require(argc == 3, "this is a part of orisco; run that");
  // What the readers print must not mix with the voxels.
  FILE* output = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  register_factories<itk::VTKImageIOFactory, itk::MINCImageIOFactory, itk::MRCImageIOFactory,
                     itk::GiplImageIOFactory, itk::HDF5ImageIOFactory, itk::NrrdImageIOFactory,
                     itk::MetaImageIOFactory, itk::BMPImageIOFactory, itk::JPEGImageIOFactory,
                     itk::BioRadImageIOFactory, itk::Bruker2dseqImageIOFactory,
                     itk::StimulateImageIOFactory, itk::GE5ImageIOFactory,
                     itk::GE4ImageIOFactory>();
  (std::string_view(argv[1]) == "pictures" ? convert_pictures : convert_volume)(argv[2], output);
  return 0;
} catch (const orisco::io::UnknownFormat&) {
  return orisco::io::unknown_to_itk;
} catch (const itk::ExceptionObject& error) {
  std::cerr << '\n' << orisco::io::cause_in(error) << '\n';
  return 1;
} catch (const std::exception& error) {
  std::cerr << '\n' << orisco::one_line(error.what()) << '\n';
  return 1;
}
