#include "io/system/store.h"

#include <cstring>

namespace orisco::io {

Store::Store(std::size_t size, std::size_t memory, Side side) {
  if (size <= memory) {
    // Pages from calloc cost nothing until they are written, so a truncated input takes none.
    memory_.reset(static_cast<char*>(std::calloc(size, 1)));
  }
  if (memory_) {
    bytes_ = size;
  } else {
    file_ = File::temporary(size, side);
  }
}

const char* Store::fetch(std::size_t offset, std::size_t count, char* buffer) const {
  if (memory_) {
    return memory_.get() + offset;
  }
  read(offset, count, buffer);
  return buffer;
}

void Store::read(std::size_t offset, std::size_t count, char* bytes) const {
  if (memory_) {
    std::memcpy(bytes, memory_.get() + offset, count);
  } else {
    file_.read(offset_ + offset, bytes, count);
  }
}

void Store::write(std::size_t offset, std::string_view bytes) {
  if (memory_) {
    std::memcpy(memory_.get() + offset, bytes.data(), bytes.size());
  } else {
    file_.write(offset_ + offset, bytes);
  }
}

}  // namespace orisco::io
