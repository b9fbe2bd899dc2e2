#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "orisco/numeric/require.h"

/// Values as bytes, for another process of the same build. A type that cannot be copied bit for bit
/// must be a vector, a pair or a tuple, or have a function members_of() that ties its members.
namespace orisco {
namespace packing {

/// Calls copy(address, count) for each run of bytes. It sizes a vector after copying its count.
template <typename T, typename Copy>
void visit(T& value, const Copy& copy) {
  if constexpr (std::is_trivially_copyable_v<T>) {
    copy(&value, sizeof value);
  } else if constexpr (requires { members_of(value); }) {
    std::apply([&](auto&... members) { (packing::visit(members, copy), ...); }, members_of(value));
  } else if constexpr (requires { value.resize(0); }) {
    std::size_t count = value.size();
    copy(&count, sizeof count);
    value.resize(count);
    for (auto& item : value) {
      packing::visit(item, copy);
    }
  } else {
    std::apply([&](auto&... members) { (packing::visit(members, copy), ...); }, value);
  }
}

}  // namespace packing

template <typename T>
std::string pack(T value) {
  std::string bytes;
  packing::visit(value, [&](const void* from, std::size_t count) {
    bytes.append(static_cast<const char*>(from), count);
  });
  return bytes;
}

template <typename T>
T unpack(std::string_view bytes) {
  T value{};
  packing::visit(value, [&](void* to, std::size_t count) {
    require(count <= bytes.size(), "a file of unfinished work is damaged");
    std::memcpy(to, bytes.data(), count);
    bytes.remove_prefix(count);
  });
  return value;
}

}  // namespace orisco
