#include "io/system/file.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/memory.h"
#include "io/errors.h"

namespace orisco::io {
namespace {

struct stat status_of(int descriptor) {
  struct stat status {};
  fstat(descriptor, &status);
  return status;
}

}  // namespace

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder, int depth) {
  namespace fs = std::filesystem;
  std::vector<fs::path> files;
  // A folder below that is closed to the user, such as lost+found, is passed over.
  const auto options =
      depth > 0 ? fs::directory_options::skip_permission_denied : fs::directory_options::none;
  fs::recursive_directory_iterator entry(folder.empty() ? "." : folder, options);
  for (std::error_code ignored; entry != fs::end(entry); ++entry) {
    const bool hidden = entry->path().filename().string().starts_with('.');
    if (hidden || entry.depth() >= depth) {
      entry.disable_recursion_pending();
    }
    if (!hidden && entry->is_regular_file(ignored)) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

std::string system_cause() {
  return std::generic_category().message(errno);
}

File::File(int descriptor, std::string name, Side side)
    : descriptor_(descriptor), name_(std::move(name)), side_(side) {
  // Passing the limit on file sizes is then an error like a full disk, not the end of the process.
  [[maybe_unused]] static const auto previous = std::signal(SIGXFSZ, SIG_IGN);
}

File::File(File&& other) noexcept {
  *this = std::move(other);
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  std::swap(side_, other.side_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

File File::open(const std::filesystem::path& path) {
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  File file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), path.string(), Side::input);
  if (file.descriptor_ < 0) {
    file.fail(errno == ENOENT ? "does not exist; check the path"
                              : "cannot be read: " + system_cause());
  }
  if (!S_ISREG(status_of(file.descriptor_).st_mode)) {
    file.fail("is not a regular file; save the image to one first");
  }
  return file;
}

File File::temporary(std::size_t size, Side side) {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
  File file(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600),
            folder + " (TMPDIR, for temporary files)", side);
  if (file.descriptor_ < 0) {
    std::string name = folder + "/orisco-XXXXXX";
    file.descriptor_ = mkostemp(name.data(), O_CLOEXEC);
    if (file.descriptor_ < 0) {
      file.fail_to_write();
    }
    unlink(name.c_str());
  }
  if (file.room() < size) {
    file.fail("has no room for " + format_size(size) + "; raise --memory or choose another folder");
  }
  file.resize(size);
  return file;
}

File File::duplicate(std::string name) const {
  return {fcntl(descriptor_, F_DUPFD_CLOEXEC, 0), std::move(name), side_};
}

std::size_t File::size() const {
  return status_of(descriptor_).st_size;
}

std::size_t File::room() const {
  struct statvfs disk {};
  // Some network file systems report no blocks at all.
  const bool known = fstatvfs(descriptor_, &disk) == 0 && disk.f_blocks > 0;
  return known ? disk.f_bavail * disk.f_frsize : SIZE_MAX;
}

bool File::shares_disk_with(const File& other) const {
  return status_of(descriptor_).st_dev == status_of(other.descriptor_).st_dev;
}

void File::read(std::size_t offset, char* bytes, std::size_t count) const {
  for (std::size_t done = 0; done < count;) {
    const auto got =
        pread(descriptor_, bytes + done, count - done, static_cast<off_t>(offset + done));
    if (got > 0) {
      done += got;
    } else if (got == 0) {
      fail("is truncated; copy or export it again");
    } else if (errno != EINTR) {
      fail("cannot be read: " + system_cause());
    }
  }
}

std::string File::peek(std::size_t offset, std::size_t count) const {
  const std::size_t end = size();
  std::string bytes(std::min(count, end - std::min(end, offset)), '\0');
  read(offset, bytes.data(), bytes.size());
  return bytes;
}

void File::write(std::size_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const auto put = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (put >= 0) {
      offset += put;
      bytes.remove_prefix(put);
    } else if (errno != EINTR) {
      fail_to_write();
    }
  }
}

void File::resize(std::size_t size) const {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) {
    fail_to_write();
  }
}

void File::fail(const std::string& cause) const {
  if (side_ == Side::input) {
    throw InputError(name_ + " " + cause);
  }
  throw OutputError(name_ + " " + cause);
}

void File::fail_to_write() const {
  fail("cannot be written: " + system_cause() + "; make room or choose another folder");
}

}  // namespace orisco::io
