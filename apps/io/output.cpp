#include "io/output.h"

#include <utility>

#include "base/memory.h"
#include "base/words.h"
#include "io/errors.h"
#include "io/formats.h"
#include "io/system/gzip.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

std::string header_bytes(const fs::path& path, const OutputHeader& header, const Writer& writer) {
  require(!header.grid.box().empty() && header.volume_count() > 0, "would hold no voxels");
  const auto files = files_written(path);
  std::string data_file = files.size() > 1 ? files[1].filename().string() : "";
  // Readers take these for a pattern or a list of files, and strip leading spaces.
  require(data_file.find_first_of("%\r\n") == std::string::npos,
          "has a name that a detached header cannot refer to; leave out % and line breaks");
  if (data_file.starts_with("LIST") || data_file.starts_with(' ')) {
    data_file.insert(0, "./");
  }
  return writer.header == nullptr ? "" : writer.header(header, data_file);
}

char label(float value) {
  return static_cast<char>(value > 0 ? std::lrint(std::min(value, 255.0F)) : 0);
}

}  // namespace

/// Pieces go to `planar`, volume after volume. That is the file itself, unless the voxels have yet
/// to be compressed, interleaved or encoded.
struct ImageWriter::State {
  State(const fs::path& path, OutputHeader given, std::size_t memory, int wanted_threads)
      : name(path.string()),
        header(std::move(given)),
        writer(writer_for(path)),
        volumes(header.volume_count()),
        sample_bytes(header.sample_bytes()),
        head(header_bytes(path, header, writer)),
        size(image_bytes(header.grid.size, volumes, sample_bytes)),
        compressed(has_ending(path, ".gz")),
        interleaved(volumes > 1 && writer.interleaves) {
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
    if (compressed || interleaved || writer.encode != nullptr) {
      planar.emplace(head.size() + size, memory - std::min(memory, buffers), Side::output);
      if (planar->bytes() == 0 && planar->file().shares_disk_with(data->file())) {
        require_room(2 * (head.size() + size));
      }
    } else {
      data->file().resize(head.size() + size);
      planar.emplace(data->file().duplicate(files.back().string()), 0);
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

  /// Of whole planes, counted through all volumes.
  void write_back(std::size_t first, std::size_t count) {
    const std::size_t plane = sample_bytes * header.grid.size[0] * header.grid.size[1];
    data->write_back(head.size() + first * plane, count * plane);
  }

  void interleave() {
    data->append(head);
    const std::size_t voxels = header.grid.box().count();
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
  OutputHeader header;
  const Writer& writer;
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
  /// The bytes that finish() works in.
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
  const Index3& size = state_->header.grid.size;
  if (!state_->planar || !state_->header.grid.box().contains(box) || volume < 0 ||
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
  if (box.size(0) == size[0] && box.size(1) == size[1]) {
    state_->write_back(static_cast<std::size_t>(volume) * size[2] + box.begin[2], box.size(2));
  }
}

std::vector<PendingFile*> ImageWriter::finish() {
  State& state = *state_;
  if (!state.planar) {
    return {};
  }
  if (state.compressed) {
    write_gzip(*state.planar, state.head.size() + state.size, state.threads, *state.data);
  } else if (state.interleaved) {
    state.interleave();
  } else if (state.writer.encode != nullptr) {
    state.writer.encode(state.header, *state.planar, state.data->file());
  }
  state.planar.reset();
  std::vector files{&*state.data};
  if (state.detached_header) {
    files.push_back(&*state.detached_header);
  }
  return files;
}

void ImageWriter::commit() {
  PendingFile::commit_together(finish());
}

std::size_t ImageWriter::bytes() const {
  return state_->buffers + (state_->planar ? state_->planar->bytes() : 0);
}

std::string overlay_notice(const fs::path& path, const OutputHeader& header) {
  const Grid& grid = header.grid;
  if (has_ending(path, ".tif") || has_ending(path, ".tiff")) {
    const bool is_plain = length(grid.origin) == 0 && grid.axes[0].x == 1 && grid.axes[1].y == 1 &&
                          grid.axes[2].z == 1;
    return is_plain ? "" : "is TIFF, which keeps the spacing but not the origin or the orientation";
  }
  const bool is_nifti = has_ending(path, ".nii") || has_ending(path, ".nii.gz");
  return is_nifti && !header.units.for_overlay().are_millimetres()
             ? "has the true size, but ITK and Slicer ignore the input's unit; write .nrrd to "
               "overlay it there"
             : "";
}

std::vector<fs::path> files_written(const fs::path& path) {
  if (has_ending(path, ".nhdr") || has_ending(path, ".mhd")) {
    return {path, fs::path(path).replace_extension(".raw")};
  }
  return {path};
}

}  // namespace orisco::io
