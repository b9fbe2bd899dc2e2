#include "io/system/pending_file.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <random>
#include <utility>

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

/// While it lives, Ctrl-C and the like wait.
class Undisturbed {
 public:
  Undisturbed() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  Undisturbed(const Undisturbed&) = delete;
  Undisturbed& operator=(const Undisturbed&) = delete;
  ~Undisturbed() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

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
  const auto open_with = [&](const fs::path& name, int flags) {
    file_ =
        File(::open(name.c_str(), flags | O_RDWR | O_CLOEXEC, 0666), path_.string(), Side::output);
    return file_.descriptor() >= 0;
  };
  // Only through its handle can a process without privileges link a file that has no name.
  if (!open_with(target_.parent_path(), O_TMPFILE) || !fs::exists(file_.handle(), error)) {
    hidden_ = hidden_beside(target_);
    if (!open_with(hidden_, O_CREAT | O_EXCL)) {
      fail(path_);
    }
  }
  if (exists) {
    replaces_ = true;
    fchmod(file_.descriptor(), earlier.st_mode & 0777U);
  }
}

PendingFile::~PendingFile() {
  forget_hidden_names();
}

void PendingFile::forget_hidden_names() {
  for (fs::path* name : {&hidden_, &earlier_}) {
    if (!name->empty()) {
      unlink(std::exchange(*name, {}).c_str());
    }
  }
}

void PendingFile::append(std::string_view bytes) {
  file_.write(appended_, bytes);
  appended_ += bytes.size();
}

void PendingFile::write_back(std::size_t offset, std::size_t count) {
  constexpr std::size_t worth_a_call = 4U << 20U;
  unsent_begin_ = offset == unsent_end_ ? unsent_begin_ : offset;
  unsent_end_ = offset + count;
  if (replaces_ && unsent_end_ - unsent_begin_ >= worth_a_call) {
    // A refusal costs only time.
    sync_file_range(file_.descriptor(), static_cast<off_t>(unsent_begin_),
                    static_cast<off_t>(unsent_end_ - unsent_begin_), SYNC_FILE_RANGE_WRITE);
    unsent_begin_ = unsent_end_;
  }
}

void PendingFile::commit_together(const std::vector<PendingFile*>& files) {
  // What a device got cannot be taken back, and a pipe may keep one waiting.
  std::vector<PendingFile*> regular;
  for (PendingFile* file : files) {
    if (file->target_.empty()) {
      file->copy_to_device();
    } else {
      regular.push_back(file);
    }
  }
  const Undisturbed undisturbed;
  std::ranges::for_each(regular, &PendingFile::stage);
  for (auto next = regular.begin(); next != regular.end(); ++next) {
    try {
      (*next)->take_name();
    } catch (const OutputError&) {
      std::ranges::for_each(regular.begin(), next, &PendingFile::give_name_back);
      throw;
    }
  }
  std::ranges::for_each(regular, &PendingFile::forget_hidden_names);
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

void PendingFile::stage() {
  // A network file system reports a full disk only when a descriptor is closed.
  if (close(dup(file_.descriptor())) != 0) {
    fail(path_);
  }
  // A link cannot replace a file; only a rename can.
  if (hidden_.empty()) {
    hidden_ = hidden_beside(target_);
    if (linkat(AT_FDCWD, file_.handle().c_str(), AT_FDCWD, hidden_.c_str(), AT_SYMLINK_FOLLOW) !=
        0) {
      fail(path_);
    }
  }
  // Where the file system has no links, there is no way back.
  earlier_ = hidden_beside(target_);
  replaces_ = link(target_.c_str(), earlier_.c_str()) == 0 || errno != ENOENT;
}

void PendingFile::take_name() {
  if (rename(hidden_.c_str(), target_.c_str()) != 0) {
    fail(path_);
  }
  hidden_.clear();
}

void PendingFile::give_name_back() const {
  if (replaces_) {
    rename(earlier_.c_str(), target_.c_str());
  } else {
    unlink(target_.c_str());
  }
}

}  // namespace orisco::io
