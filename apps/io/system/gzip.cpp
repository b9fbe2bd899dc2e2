#include "io/system/gzip.h"

#include <array>
#include <future>
#include <utility>
#include <vector>

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

namespace orisco::io {
namespace {

std::uint8_t* as_unsigned(char* bytes) {
  return reinterpret_cast<std::uint8_t*>(bytes);
}

/// Deflates chunks on their own. Each ends on a whole byte, so that they can be joined.
struct Deflater {
  static constexpr std::size_t chunk = 1U << 19U;
  std::string input = std::string(chunk, '\0');
  std::string output = std::string(chunk + 4096, '\0');
  std::string tables = std::string(ISAL_DEF_LVL1_DEFAULT, '\0');

  /// Returns nothing if it fails.
  std::string_view deflate(bool last) {
    const auto stream = std::make_unique<isal_zstream>();
    isal_deflate_stateless_init(stream.get());
    stream->level = 1;
    stream->level_buf = as_unsigned(tables.data());
    stream->level_buf_size = static_cast<std::uint32_t>(tables.size());
    stream->flush = last ? NO_FLUSH : FULL_FLUSH;
    stream->end_of_stream = last ? 1 : 0;
    stream->next_in = as_unsigned(input.data());
    stream->avail_in = static_cast<std::uint32_t>(input.size());
    stream->next_out = as_unsigned(output.data());
    stream->avail_out = static_cast<std::uint32_t>(output.size());
    const bool done = isal_deflate_stateless(stream.get()) == COMP_OK;
    return {output.data(), done ? stream->total_out : 0};
  }
};

}  // namespace

bool starts_as_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B");
}

Stream::Stream(File file, std::size_t offset, bool compressed)
    : file_(std::move(file)), offset_(offset) {
  if (compressed) {
    state_ = std::make_unique<inflate_state>();
    start_member();
  }
}

std::unique_ptr<Stream> Stream::headless(File file, std::size_t offset) {
  auto stream = std::make_unique<Stream>(std::move(file), offset, true);
  stream->state_->crc_flag = ISAL_DEFLATE;
  return stream;
}

Stream::~Stream() = default;

void Stream::start_member() {
  isal_inflate_init(state_.get());
  state_->crc_flag = starts_as_gzip(file_.peek(offset_, 2)) ? ISAL_GZIP : ISAL_ZLIB;
}

std::size_t Stream::read_some(char* bytes, std::size_t count) {
  if (!state_) {
    count = std::min(count, file_.size() - std::min(file_.size(), offset_));
    file_.read(offset_, bytes, count);
    offset_ += count;
    return count;
  }
  inflate_state& state = *state_;
  state.next_out = as_unsigned(bytes);
  state.avail_out = static_cast<std::uint32_t>(count);
  while (state.avail_out > 0) {
    if (state.block_state == ISAL_BLOCK_FINISH) {
      // Tools that compress in parallel write several members.
      offset_ -= std::exchange(state.avail_in, 0);
      if (!starts_as_gzip(file_.peek(offset_, 2))) {
        break;
      }
      const auto left = state.avail_out;
      start_member();
      state.next_out = as_unsigned(bytes + count - left);
      state.avail_out = left;
    }
    if (state.avail_in == 0) {
      input_ = file_.peek(offset_, 1U << 16U);
      offset_ += input_.size();
      state.next_in = as_unsigned(input_.data());
      state.avail_in = static_cast<std::uint32_t>(input_.size());
    }
    if (isal_inflate(&state) != ISAL_DECOMP_OK) {
      file_.fail("has damaged compressed data; copy or export it again");
    }
    if (input_.empty() && state.avail_out > 0 && state.block_state != ISAL_BLOCK_FINISH) {
      file_.fail("is truncated; copy or export it again");
    }
  }
  return count - state.avail_out;
}

void Stream::read(char* bytes, std::size_t count) {
  if (read_some(bytes, count) < count) {
    file_.fail("is truncated: its header claims more voxels than it holds; export it again");
  }
}

std::size_t Stream::skip(std::size_t count) {
  if (!state_) {
    count = std::min(count, file_.size() - std::min(file_.size(), offset_));
    offset_ += count;
    return count;
  }
  std::string unused(1U << 16U, '\0');
  std::size_t done = 0;
  while (const std::size_t got = read_some(unused.data(), std::min(unused.size(), count - done))) {
    done += got;
  }
  return done;
}

void write_gzip(const Store& store, std::size_t size, int threads, PendingFile& file) {
  file.append({"\x1F\x8B\x08\0\0\0\0\0\x04\x03", 10});
  std::uint32_t checksum = 0;
  std::vector<Deflater> deflaters(threads);
  std::vector<std::future<std::string_view>> results(threads);
  // Either policy is allowed, so that a process that may start no thread still writes its file.
  const auto policy =
      threads > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred;
  const std::size_t chunks = (size + Deflater::chunk - 1) / Deflater::chunk;
  for (std::size_t i = 0; i < chunks + threads; ++i) {
    Deflater& deflater = deflaters[i % threads];
    auto& result = results[i % threads];
    if (result.valid()) {
      const std::string_view deflated = result.get();
      if (deflated.empty()) {
        file.file().fail("could not be compressed; name it without .gz");
      }
      file.append(deflated);
    }
    if (i < chunks) {
      std::string& input = deflater.input;
      input.resize(std::min(Deflater::chunk, size - i * Deflater::chunk));
      store.read(i * Deflater::chunk, input.size(), input.data());
      checksum = crc32_gzip_refl(checksum, as_unsigned(input.data()), input.size());
      result = std::async(policy, &Deflater::deflate, &deflater, i + 1 == chunks);
    }
  }
  const std::array<std::uint32_t, 2> trailer{checksum, static_cast<std::uint32_t>(size)};
  file.append({reinterpret_cast<const char*>(trailer.data()), sizeof(trailer)});
}

}  // namespace orisco::io
