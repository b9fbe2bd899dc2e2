#include "io/pending_file.h"

#include <cerrno>
#include <random>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/errors.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path) {
  const std::string cause = system_cause();
  throw OutputError(path.string() + " cannot be written: " + cause + "; choose another place");
}

fs::path hidden_beside(const fs::path& path) {
  std::random_device random;
  return path.parent_path() / text(".orisco-", std::hex, random(), random(), ".part");
}

/// The only name by which a process without privileges can link a file that has none.
std::string name_of(int descriptor) {
  return text("/proc/self/fd/", descriptor);
}

}  // namespace

PendingFile::PendingFile(fs::path path) : path_(std::move(path)) {
  struct stat earlier {};
  const bool exists = stat(path_.c_str(), &earlier) == 0;
  if (!exists && errno != ENOENT) {
    fail(path_);
  }
  if (!path_.has_filename() || (exists && S_ISDIR(earlier.st_mode))) {
    throw OutputError(path_.string() + " names a folder; give the name of a file");
  }
  if (exists && access(path_.c_str(), W_OK) != 0) {
    fail(path_);
  }
  if (exists && !S_ISREG(earlier.st_mode)) {
    file_ = File::temporary(0, Side::output);
    return;
  }

  std::error_code error;
  target_ = exists ? fs::canonical(path_, error) : fs::absolute(path_, error);
  if (!fs::is_directory(target_.parent_path(), error)) {
    throw OutputError(path_.string() + " lies in a folder that does not exist; create it first");
  }
  int descriptor = ::open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0 && access(name_of(descriptor).c_str(), F_OK) != 0) {
    close(descriptor);
    descriptor = -1;
  }
  if (descriptor < 0) {
    hidden_ = hidden_beside(target_);
    descriptor = ::open(hidden_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
  }
  if (descriptor < 0) {
    fail(path_);
  }
  if (exists) {
    fchmod(descriptor, earlier.st_mode & 0777U);
  }
  file_ = File(descriptor, path_.string(), Side::output);
}

PendingFile::~PendingFile() {
  if (!hidden_.empty()) {
    unlink(hidden_.c_str());
  }
}

void PendingFile::append(std::string_view bytes) {
  file_.write(appended_, bytes);
  appended_ += bytes.size();
}

void PendingFile::commit() {
  if (target_.empty()) {
    copy_to_device();
  } else {
    give_name();
  }
}

void PendingFile::copy_to_device() const {
  const File device(::open(path_.c_str(), O_WRONLY | O_CLOEXEC), path_.string(), Side::output);
  if (device.descriptor() < 0) {
    fail(path_);
  }
  for (std::size_t done = 0; done < file_.size();) {
    const std::string bytes = file_.peek(done, 1U << 16U);
    const auto put = ::write(device.descriptor(), bytes.data(), bytes.size());
    if (put >= 0) {
      done += put;
    } else if (errno != EINTR) {
      fail(path_);
    }
  }
}

void PendingFile::give_name() {
  // A network file system reports a full disk only when a descriptor is closed.
  if (close(dup(file_.descriptor())) != 0) {
    fail(path_);
  }
  if (hidden_.empty()) {
    const auto link_as = [source = name_of(file_.descriptor())](const fs::path& name) {
      return linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (link_as(target_)) {
      return;
    }
    // A link cannot replace a file; only a rename can.
    hidden_ = hidden_beside(target_);
    if (!link_as(hidden_)) {
      fail(path_);
    }
  }
  if (rename(hidden_.c_str(), target_.c_str()) != 0) {
    fail(path_);
  }
  hidden_.clear();
}

}  // namespace orisco::io
