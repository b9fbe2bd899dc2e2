#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace orisco::io {

/// Whether a failure is an InputError or an OutputError.
enum class Side { input, output };

/// An open file, read and written at given offsets. Failures name it.
class File {
 public:
  File() = default;
  /// Takes over the descriptor.
  File(int descriptor, std::string name, Side side);
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  /// Opens a regular file for reading.
  static File open(const std::filesystem::path& path);
  /// A file of zeros without a name, in TMPDIR. Fails at once if there is no room for it.
  static File temporary(std::size_t size, Side side);

  int descriptor() const { return descriptor_; }
  const std::string& name() const { return name_; }
  /// A name that opens the file while it is open here, even if it has none of its own.
  std::filesystem::path handle() const { return "/proc/self/fd/" + std::to_string(descriptor_); }
  /// A second descriptor of the same file, which fails under another name.
  File duplicate(std::string name) const;
  std::size_t size() const;
  /// The free bytes of its disk.
  std::size_t room() const;
  bool shares_disk_with(const File& other) const;

  /// Fails as truncated unless all bytes are there.
  void read(std::size_t offset, char* bytes, std::size_t count) const;
  /// At most `count` bytes.
  std::string peek(std::size_t offset, std::size_t count) const;
  void write(std::size_t offset, std::string_view bytes) const;
  void resize(std::size_t size) const;

  /// Throws the error of its side: the name, then the cause.
  [[noreturn]] void fail(const std::string& cause) const;
  /// With what errno says.
  [[noreturn]] void fail_to_write() const;

 private:
  int descriptor_ = -1;
  std::string name_;
  Side side_ = Side::input;
};

/// The files of a folder that are not hidden, sorted, down to `depth` folders below it.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder, int depth);

/// What errno says.
std::string system_cause();

}  // namespace orisco::io
