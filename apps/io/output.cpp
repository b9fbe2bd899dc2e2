#include "io/output.h"

#include <utility>

#include <fcntl.h>

#include "io/errors.h"
#include "io/gzip.h"
#include "io/memory.h"
#include "io/meta_image.h"
#include "io/nifti.h"
#include "io/nrrd.h"
#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

bool is_nifti(const fs::path& path) {
  return has_ending(path, ".nii") || has_ending(path, ".nii.gz");
}

int volumes_of(const OutputHeader& header) {
  if (header.kind == OutputHeader::Kind::vectors) {
    return 3;
  }
  return header.kind == OutputHeader::Kind::series ? header.volumes : 1;
}

std::string header_bytes(const fs::path& path, const OutputHeader& header) {
  require(!header.grid.box().empty() && volumes_of(header) > 0, "would hold no voxels");
  if (is_nifti(path)) {
    return nifti_header(header);
  }
  const auto files = files_written(path);
  std::string data_file = files.size() > 1 ? files[1].filename().string() : "";
  // Readers take these for a pattern or a list of files, and strip leading spaces.
  require(data_file.find_first_of("%\r\n") == std::string::npos,
          "has a name that a detached header cannot refer to; leave out % and line breaks");
  if (data_file.starts_with("LIST") || data_file.starts_with(' ')) {
    data_file.insert(0, "./");
  }
  if (has_ending(path, ".nrrd") || has_ending(path, ".nhdr")) {
    return nrrd_header(header, volumes_of(header), data_file);
  }
  require(has_ending(path, ".mha") || has_ending(path, ".mhd"),
          "has no known ending; use .nii.gz, .nii, .nrrd, .nhdr, .mha or .mhd");
  return meta_image_header(header, volumes_of(header), data_file);
}

char label(float value) {
  return static_cast<char>(value > 0 ? std::lrint(std::min(value, 255.0F)) : 0);
}

}  // namespace

/// Pieces go to `planar`, volume after volume. That is the file itself, unless the voxels have yet
/// to be compressed or interleaved.
struct ImageWriter::State {
  State(const fs::path& path, const OutputHeader& header, std::size_t memory, int wanted_threads)
      : name(path.string()),
        grid(header.grid),
        volumes(volumes_of(header)),
        sample_bytes(header.kind == OutputHeader::Kind::labels ? 1 : sizeof(float)),
        head(header_bytes(path, header)),
        size(image_bytes(grid.size, volumes, sample_bytes)),
        compressed(has_ending(path, ".gz")),
        interleaved(volumes > 1 && !is_nifti(path)) {
    const auto files = files_written(path);
    if (files.size() > 1) {
      detached_header.emplace(path);
      detached_header->append(std::exchange(head, ""));
    }
    data.emplace(files.back());
    require_room(head.size() + size);

    if (compressed) {
      threads = static_cast<int>(std::clamp<std::size_t>(memory / 4 / gzip_thread_bytes, 1,
                                                         std::clamp(wanted_threads, 1, 16)));
      buffers = threads * gzip_thread_bytes;
    } else if (interleaved) {
      run = std::clamp<std::size_t>(
          std::min<std::size_t>(memory / 4, 1U << 22U) / (volumes * sample_bytes), 256, 1U << 14U);
      buffers = 2 * run * volumes * sample_bytes;
    }
    if (compressed || interleaved) {
      planar.emplace(head.size() + size, memory - std::min(memory, buffers), Side::output);
      if (planar->bytes() == 0 && planar->file().shares_disk_with(data->file())) {
        require_room(2 * (head.size() + size));
      }
    } else {
      data->file().resize(head.size() + size);
      planar.emplace(File(fcntl(data->file().descriptor(), F_DUPFD_CLOEXEC, 0),
                          files.back().string(), Side::output),
                     0);
    }
    planar->write(0, head);
  }

  void require_room(std::size_t needed) const {
    if (const std::size_t room = data->file().room(); needed > room) {
      throw NoRoom(text(name, " needs ", format_size(needed), " on its disk, which has ",
                        format_size(room), " free; make room or choose another folder"));
    }
  }

  /// Takes values that follow each other in a volume.
  void put(std::size_t index, const float* values, std::size_t count) {
    const std::size_t offset = head.size() + index * sample_bytes;
    if (sample_bytes == sizeof(float)) {
      planar->write(offset, {reinterpret_cast<const char*>(values), count * sizeof(float)});
      return;
    }
    std::array<char, 1U << 16U> labels;
    for (std::size_t done = 0; done < count; done += labels.size()) {
      const std::size_t part = std::min(labels.size(), count - done);
      std::transform(values + done, values + done + part, labels.begin(), label);
      planar->write(offset + done, {labels.data(), part});
    }
  }

  void interleave() {
    data->append(head);
    const std::size_t voxels = grid.box().count();
    std::string runs(buffers / 2, '\0');
    std::string mixed(buffers / 2, '\0');
    for (std::size_t first = 0; first < voxels; first += run) {
      const std::size_t bytes = std::min(run, voxels - first) * sample_bytes;
      for (int volume = 0; volume < volumes; ++volume) {
        planar->read(head.size() + (volume * voxels + first) * sample_bytes, bytes,
                     &runs[volume * bytes]);
      }
      transpose(runs.data(), volumes, bytes / sample_bytes, sample_bytes, mixed.data());
      data->append({mixed.data(), volumes * bytes});
    }
  }

  std::string name;
  Grid grid;
  int volumes;
  std::size_t sample_bytes;
  /// What comes before the voxels in their file.
  std::string head;
  std::size_t size;
  bool compressed;
  bool interleaved;
  int threads = 1;
  /// The voxels that are interleaved at a time.
  std::size_t run = 0;
  /// The bytes that commit() works in.
  std::size_t buffers = 0;
  std::optional<PendingFile> detached_header;
  std::optional<PendingFile> data;
  std::optional<Store> planar;
};

ImageWriter::ImageWriter(const fs::path& path, const OutputHeader& header, std::size_t memory,
                         int threads) {
  try {
    state_ = std::make_unique<State>(path, header, memory, threads);
  } catch (const std::invalid_argument& error) {
    throw OutputError(path.string() + " " + error.what());
  }
}

ImageWriter::~ImageWriter() = default;

void ImageWriter::write(View<const float> piece, int volume) {
  const Box& box = piece.box;
  const Index3& size = state_->grid.size;
  if (!state_->planar || !state_->grid.box().contains(box) || volume < 0 ||
      volume >= state_->volumes) {
    state_->data->file().fail("was given voxels that are no part of it");
  }
  if (box.empty()) {
    return;
  }
  const int rows = box.size(0) == size[0] ? box.size(1) : 1;
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; y += rows) {
      const std::size_t row = (static_cast<std::size_t>(volume) * size[2] + z) * size[1] + y;
      state_->put(row * size[0] + box.begin[0], &piece(box.begin[0], y, z),
                  static_cast<std::size_t>(rows) * box.size(0));
    }
  }
}

void ImageWriter::commit() {
  State& state = *state_;
  if (!state.planar) {
    return;
  }
  if (state.compressed) {
    write_gzip(*state.planar, state.head.size() + state.size, state.threads, *state.data);
  } else if (state.interleaved) {
    state.interleave();
  }
  state.data->commit();
  if (state.detached_header) {
    state.detached_header->commit();
  }
  state.planar.reset();
}

std::size_t ImageWriter::bytes() const {
  return state_->buffers + (state_->planar ? state_->planar->bytes() : 0);
}

std::vector<fs::path> files_written(const fs::path& path) {
  if (has_ending(path, ".nhdr") || has_ending(path, ".mhd")) {
    return {path, fs::path(path).replace_extension(".raw")};
  }
  return {path};
}

}  // namespace orisco::io
